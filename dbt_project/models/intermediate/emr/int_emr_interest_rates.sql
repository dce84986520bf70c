-- Late payment bears 5% above Bank Rate as it stood on the last 30 June or 31 December. In the Capacity Market the
-- rate may instead stay as it was when the interest began. The last Bank Rate that we have holds until a newer comes.
with bank_rates as (
    select distinct
        rate_date,
        rate_percent
    from {{ latest_file_wins(ref('stg_reference__bank_rates'), 'rate_date') }}
),

due as (
    select
        rates.file_id,
        rates.line_number,
        rates.parent_line_number,
        rates.effective_date,
        rates.rate_percent as stated_percent,
        moments.is_effective_date,
        bank.rate_date,
        bank.rate_percent + 5 as due_percent
    from {{ ref('stg_emr__interest_rates') }} as rates
    inner join {{ ref('int_emr_invoices') }} as invoices on rates.file_id = invoices.file_id
    inner join {{ ref('stg_emr__interest_charges') }} as charges
        on rates.file_id = charges.file_id and rates.parent_line_number = charges.line_number
    cross join
        lateral (
            values (true, rates.effective_date), (false, case when rates.group_code = '85I' then charges.from_date end)
        ) as moments (is_effective_date, moment)
    left join
        lateral (
            select * from bank_rates
            where
                bank_rates.rate_date < make_date(
                    date_part('year', moments.moment)::integer,
                    case when date_part('month', moments.moment) > 6 then 7 else 1 end,
                    1
                )
            order by bank_rates.rate_date desc
            limit 1
        ) as bank
        on true
)

select
    file_id,
    line_number,
    parent_line_number,
    effective_date,
    stated_percent,
    min(due_percent) filter (where is_effective_date) as expected_percent,
    min(rate_date) filter (where is_effective_date) as bank_rate_date,
    (select max(bank_rates.rate_date) from bank_rates) as last_bank_rate_date,
    not bool_or(stated_percent = due_percent) as is_failed
from due
group by file_id, line_number, parent_line_number, effective_date, stated_percent
