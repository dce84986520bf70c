-- What is wrong or in doubt on each questioned line, before VAT, and our rate of VAT for its record. Each amount is
-- null unless it makes a finding. A cancelled line makes none.
with settings as (
    select tolerance from {{ ref('stg_ops__build') }}
),

lines as (
    select * from {{ ref('int_lines_questioned') }}
),

-- The rate is looked up afresh, because a cancellation's VAT line is not priced.
vat_rates as (
    select distinct on (lines.record_id)
        lines.record_id,
        rates.rate * coalesce(rates.factor, 1) as vat_rate
    from lines
    inner join {{ ref('int_invoices') }} as invoices on lines.invoice_id = invoices.invoice_id
    inner join {{ ref('int_rates') }} as rates
        on
            invoices.scheme = rates.scheme
            and rates.tariff in (upper(lines.tariff), '')
            and rates.timeslot in (lines.timeslot, '')
            and invoices.invoice_date between rates.from_date and rates.to_date
    where
        lines.is_vat and rates.charge = 'vat' and rates.per = 'fraction'
        and coalesce(rates.tier_from, 0) = 0 and rates.tier_to is null
    order by lines.record_id asc, rates.tariff desc, rates.timeslot desc, lines.line_id asc
),

unsupplied as (
    select
        line_id,
        sum(run_end - run_start + 1) as day_count,
        range_agg({{ days('run_start', 'run_end') }}) as unsupplied_days
    from {{ ref('int_line_days') }}
    where not is_supplied
    group by line_id
),

supported as (
    select lines.line_id
    from lines
    inner join {{ ref('int_invoices') }} as invoices on lines.invoice_id = invoices.invoice_id
    inner join {{ ref('int_operator_tariffs') }} as stated
        on lines.account = stated.mprn and upper(lines.tariff) = stated.tariff
    where invoices.tariff_kind = 'duos' and lines.wrong_tariff_days && stated.stated_days
    group by lines.line_id
),

compared as (
    select
        lines.*,
        vat_rates.vat_rate,
        unsupplied.unsupplied_days,
        supported.line_id is not null as is_tariff_supported,
        case
            when lines.is_cancelled or lines.is_vat then null
            when lines.variance is not null then case when lines.cause <> 'match' then nullif(lines.variance, 0) end
            when lines.reason <> 'missing_data' then null
            when lines.invoiced_amount > lines.shadow_high_amount + settings.tolerance
                then lines.invoiced_amount - lines.shadow_high_amount
            when lines.invoiced_amount < lines.shadow_low_amount - settings.tolerance
                then lines.invoiced_amount - lines.shadow_low_amount
        end as charge_amount,
        case
            when lines.variance is null then null  -- Its quantity may be only a guess at how a read divides.
            when abs(lines.billed_tariff_amount - lines.our_tariff_amount) > settings.tolerance
                then lines.billed_tariff_amount - lines.our_tariff_amount
        end as tariff_amount,
        case when abs(lines.reading_amount) > settings.tolerance then lines.reading_amount end as excess_amount,
        case when not lines.is_cancelled then nullif(lines.division_query_amount, 0) end as division_amount,
        case
            when lines.variance is null and not lines.is_cancelled
                then {{ round_money(divide(
                    'lines.invoiced_amount * unsupplied.day_count', 'lines.period_end - lines.period_start + 1'
                )) }}
        end as unsupplied_share_amount
    from lines
    cross join settings
    left join vat_rates on lines.record_id = vat_rates.record_id
    left join unsupplied on lines.line_id = unsupplied.line_id
    left join supported on lines.line_id = supported.line_id
)

select
    *,
    case when not is_tariff_supported then tariff_amount end as exact_tariff_amount,
    -- Our bounds allow nothing for days that were not ours, so a query may take only what an overcharge leaves.
    nullif(
        case
            when charge_amount > 0 and unsupplied_share_amount > 0
                then least(unsupplied_share_amount, {{ above_zero('invoiced_amount - charge_amount') }})
            else unsupplied_share_amount
        end,
        0
    ) as unsupplied_amount,
    coalesce(reason, case
        when coalesce(excess_amount, division_amount) is not null then 'query'
        when is_tariff_supported and tariff_amount is not null then 'query'
        when our_tariffs is not null and our_tariff_amount is null then 'wrong_tariff'
    end) as unconfirmed_reason
from compared
