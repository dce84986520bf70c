-- Reactive energy above the allowance (the charge's parameter times the kWh), over the whole line.
with totals as (
    select
        runs.*,
        metered.interval_count,
        metered.missing_days,
        metered.has_data,
        sum(metered.import_kwh) over pricing as line_kwh,
        sum(metered.reactive_kvarh) over pricing as line_kvarh
    from {{ ref('int_pricing_runs') }} as runs
    inner join {{ ref('int_runs_metered') }} as metered on runs.run_id = metered.run_id
    where runs.determinant = 'excess_reactive'
    window pricing as (partition by runs.pricing_id)
),

excesses as (
    select
        *,
        {{ above_zero('line_kvarh - parameter * line_kwh') }} as excess_kvarh
    from totals
    where is_supplied
)

select
    run_id,
    {{ run_share('excess_kvarh') }} as quantity,
    {{ run_share('excess_kvarh') }} as rated_quantity,
    interval_count,
    has_data,
    coalesce({{ run_days_if('parameter is null') }}, missing_days) as missing_days,
    {{ plain('line_kvarh', 6) }} || ' kVArh less ' || parameter_text || ' x ' || {{ plain('line_kwh', 6) }}
    || ' kWh, if above 0: ' || {{ plain('excess_kvarh', 6) }} || ' kVArh' as working
from excesses
