-- Each charge's shadow quantity and amount, rounded once, or the check that blocks it.
with runs as not materialized (
    select * from {{ ref('int_runs_priced') }}
),

totals as (
    select
        pricing_id,
        min(determinant) as determinant,
        sum(run_quantity * tier_share) * min(unit_scale) as quantity,
        min(unit_scale) as unit_scale,
        sum(amount) as amount,
        range_agg(missing_days) as missing_days,
        bool_or(has_data) as has_data,
        min(per) filter (where not is_unit_right) as wrong_unit
    from runs
    group by pricing_id
),

-- Tiers that stop short of the quantity leave part of it without a rate.
short_tiers as (
    select pricing_id
    from runs
    where coalesce(tier_from, tier_to) is not null
    group by pricing_id, run_id
    having round(sum(tier_share), 16) <> 1
),

judged as (
    select
        pricings.pricing_id,
        pricings.line_id,
        pricings.is_our_tariff,
        pricings.is_our_last_tariff,
        pricings.tariff,
        coalesce(totals.determinant, price_keys.determinant) as determinant,
        totals.missing_days,
        totals.unit_scale,
        -- A line with no supplied day has no runs.
        case when totals.pricing_id is null then 0 else totals.quantity end as quantity,
        case when totals.pricing_id is null then 0 else totals.amount end as amount,
        case when totals.missing_days is null then 'ok' when totals.has_data then 'partial' else 'missing' end
            as status,
        case
            when blocked.pricing_id is not null
                then array[blocked.check_name, blocked.invoiced_value, blocked.our_value]
            when totals.wrong_unit is not null
                then array[
                    'missing_rate', pricings.charge,
                    'a rate per ' || totals.wrong_unit || ' cannot price ' || totals.determinant
                ]
            when pricings.pricing_id in (select short_tiers.pricing_id from short_tiers)
                then array['missing_rate', pricings.charge, 'the tiers do not cover the quantity']
        end as fault
    from {{ ref('int_pricings') }} as pricings
    inner join {{ ref('int_price_keys') }} as price_keys on pricings.price_key = price_keys.price_key
    left join totals on pricings.pricing_id = totals.pricing_id
    left join {{ ref('int_pricings_blocked') }} as blocked on pricings.pricing_id = blocked.pricing_id
    where pricings.charge <> 'vat'
)

select
    pricing_id,
    line_id,
    is_our_tariff,
    is_our_last_tariff,
    tariff,
    determinant,
    missing_days,
    unit_scale,
    fault,
    case when fault is null then status end as status,
    case when fault is null and status <> 'missing' then quantity end as shadow_quantity,
    case when fault is null and status <> 'missing' then {{ round_money('amount') }} end as shadow_amount
from judged
