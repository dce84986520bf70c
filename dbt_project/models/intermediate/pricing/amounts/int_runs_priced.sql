-- Each run's quantity at each tier of its rate, unrounded. Every model in determinants/ gives, for its runs:
--   quantity        the run's part of the line's shadow quantity (energy in kWh)
--   rated_quantity  what the rate multiplies: kWh, days, kVA x days
--   has_data, missing_days, interval_count, and working (a sentence for `explain`, or null)
--   is_estimated    optional: whether the quantity rests on usage factors and not on meter data
-- A supplied run that its determinant gives no quantity is missing, and so is one of an account that it cannot measure.
with measured as (
    {%- for determinant in var('determinants') %}
    select given.*
    from (select false as is_estimated) as defaults
    cross join
        lateral (
            select
                run_id,
                quantity::numeric,
                rated_quantity::numeric,
                interval_count::integer,
                has_data,
                missing_days::datemultirange,
                working::text,
                is_estimated  -- the model's own column if it has one, and otherwise the default
            from {{ ref('int_determinant_' ~ determinant) }}
        ) as given
    {{ 'union all' if not loop.last }}
    {%- endfor %}
),

tiers as (
    select
        tiers.*,
        tiers.per = any(price_keys.rate_units) as is_unit_right
    from {{ ref('int_rate_tiers') }} as tiers
    inner join {{ ref('int_price_keys') }} as price_keys on tiers.price_key = price_keys.price_key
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
    inner join measured on runs.run_id = measured.run_id and runs.is_measurable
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
        coalesce(measured.has_data, false) and (
            measured.quantity + measured.rated_quantity is not null or not isempty(measured.missing_days)
        ) is true as has_data,
        coalesce(
            nullif(measured.missing_days, '{}'),
            {{ run_days_if('runs.is_supplied and measured.quantity + measured.rated_quantity is null') }}
        ) as missing_days,
        case
            when runs.is_measurable then measured.working
            else 'The determinant ' || runs.determinant || ' cannot measure a ' || replace(runs.account_kind, '_', ' ')
        end as working,
        coalesce(measured.is_estimated, false) as is_estimated,
        tiers.is_unit_right,
        tiers.rate,
        tiers.per,
        tiers.factor,
        tiers.rate_divisor,
        tiers.tier_from,
        tiers.tier_to,
        tiers.rate_file_id,
        tiers.rate_line_number,
        trim_scale(1.0 / tiers.quantity_divisor) as unit_scale,
        {{ tier_share('tiers', 'tiered.line_quantity') }} as tier_share
    from runs
    left join measured on runs.run_id = measured.run_id and runs.is_measurable
    inner join tiers on runs.rate_run_id = tiers.rate_run_id
    left join tiered_quantities as tiered on runs.pricing_id = tiered.pricing_id
    where runs.is_supplied or measured.run_id is not null
)

select
    *,
    run_quantity * tier_share * unit_scale as quantity,
    run_rated_quantity * tier_share * unit_scale as rated_quantity,
    {{ divide('run_rated_quantity * tier_share * unit_scale * rate * factor', 'rate_divisor') }} as amount
from shared
