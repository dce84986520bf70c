-- VAT is on what each line should have been. A line that is cancelled, or that we could not check, is taken as
-- invoiced, so that its VAT shows no variance of its own.
with taxed as (
    select
        record_id,
        sum(taxable_amount) as taxable_amount,
        bool_or(taxable_amount is null) as has_unknown,
        bool_or(is_unchecked) as has_unchecked_lines
    from (
        select
            record_id,
            not is_cancelled and (state = 'adjustment' or status is distinct from 'ok') as is_unchecked,
            {{ taxable_amount('status') }} as taxable_amount
        from {{ ref('int_lines_shadowed') }}
        where charge_code <> 'vat'
    ) as lines
    group by record_id
),

vat as (
    select
        pricings.pricing_id,
        pricings.line_id,
        tiers.rate,
        tiers.per,
        tiers.factor,
        tiers.rate_file_id,
        tiers.rate_line_number,
        taxed.has_unchecked_lines,
        -- Two VAT lines on one record cannot be told apart, so neither can be checked.
        taxed.has_unknown or count(*) over (partition by pricings.record_id) > 1 as has_unknown,
        case
            when repeated.is_duplicate or taxed.record_id is null then 0
            else taxed.taxable_amount
        end as quantity,
        case
            when blocked.pricing_id is not null
                then array[blocked.check_name, blocked.invoiced_value, blocked.our_value]
            when tiers.per <> 'fraction' or tiers.tier_from > 0 or tiers.tier_to is not null
                then array['missing_rate', 'vat', 'the rate of VAT must be one fraction']
        end as fault
    from {{ ref('int_pricings') }} as pricings
    left join taxed on pricings.record_id = taxed.record_id
    left join {{ ref('int_pricings_blocked') }} as blocked on pricings.pricing_id = blocked.pricing_id
    left join {{ ref('int_lines_repeated') }} as repeated on pricings.line_id = repeated.line_id
    left join (
        select distinct on (rate_run_id) * from {{ ref('int_rate_tiers') }}
        order by rate_run_id, tier_from
    ) as tiers
        on pricings.price_key = tiers.price_key and pricings.period_start between tiers.from_date and tiers.to_date
    where pricings.charge = 'vat'
)

select
    pricing_id,
    line_id,
    fault,
    rate,
    per,
    factor,
    rate_file_id,
    rate_line_number,
    has_unchecked_lines,
    case when fault is null then case when has_unknown then 'partial' else 'ok' end end as status,
    case when fault is null then quantity end as shadow_quantity,
    case when fault is null then quantity * rate * factor end as amount
from vat
