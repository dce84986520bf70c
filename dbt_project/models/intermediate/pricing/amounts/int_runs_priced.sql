-- Each run's quantity at each tier of its rate, unrounded. Every model in determinants/ gives, for its runs:
--   rate_units      what its rates may be per
--   quantity        the run's part of the line's shadow quantity (energy in kWh)
--   rated_quantity  what the rate multiplies: kWh, days, kVA x days
--   has_data, missing_days, interval_count, and working (a sentence for `explain`, or null)
with measured as (
    {%- for determinant in var('determinants') %}
    select * from {{ ref('int_determinant_' ~ determinant) }}
    {{ 'union all' if not loop.last }}
    {%- endfor %}
),

tiers as (
    select * from {{ ref('int_rate_tiers') }}
),

runs as not materialized (
    select * from {{ ref('int_pricing_runs') }}
),

-- With tiers, the whole line's quantity is split over them, and each run is split in the same proportions.
tiered_quantities as (
    select
        runs.pricing_id,
        sum(measured.quantity) as line_quantity
    from runs
    inner join measured on runs.run_id = measured.run_id
    where
        runs.pricing_id in (
            select tiered.pricing_id from runs as tiered
            inner join tiers on tiered.rate_run_id = tiers.rate_run_id
            where coalesce(tiers.tier_from, tiers.tier_to) is not null
        )
    group by runs.pricing_id
),

shared as (
    select
        runs.pricing_id,
        runs.run_id,
        runs.account,
        runs.run_start,
        runs.run_end,
        runs.determinant,
        runs.mic_kva,
        runs.meter_point_file_id,
        runs.meter_point_line_number,
        measured.quantity as run_quantity,
        measured.rated_quantity as run_rated_quantity,
        measured.interval_count,
        measured.has_data,
        nullif(measured.missing_days, '{}') as missing_days,
        measured.working,
        tiers.per = any(measured.rate_units) as is_unit_right,
        tiers.rate,
        tiers.per,
        tiers.factor,
        tiers.rate_divisor,
        tiers.tier_from,
        tiers.tier_to,
        tiers.rate_file_id,
        tiers.rate_line_number,
        trim_scale(1.0 / tiers.quantity_divisor) as unit_scale,
        case
            when coalesce(tiers.tier_from, tiers.tier_to) is null then 1
            when tiered.line_quantity > 0 then {{ divide(
                above_zero(
                    'least(tiered.line_quantity, tiers.tier_to * tiers.quantity_divisor)
                    - coalesce(tiers.tier_from * tiers.quantity_divisor, 0)'
                ),
                'tiered.line_quantity'
            ) }}
            when coalesce(tiers.tier_from, 0) = 0 then 1
            else 0
        end as tier_share
    from runs
    inner join measured on runs.run_id = measured.run_id
    inner join tiers on runs.rate_run_id = tiers.rate_run_id
    left join tiered_quantities as tiered on runs.pricing_id = tiered.pricing_id
)

select
    *,
    run_quantity * tier_share * unit_scale as quantity,
    run_rated_quantity * tier_share * unit_scale as rated_quantity,
    {{ divide('run_rated_quantity * tier_share * unit_scale * rate * factor', 'rate_divisor') }} as amount
from shared
