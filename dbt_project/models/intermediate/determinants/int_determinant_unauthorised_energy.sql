-- The energy of each interval above its day's MIC times the charge's parameter, a power factor.
with runs as (
    select
        *,
        mic_kva * parameter * 1000 as limit_watts
    from {{ ref('int_pricing_runs') }}
    where determinant = 'unauthorised_energy' and is_supplied
),

excesses as (
    select
        runs.run_id,
        sum({{ kwh(above_zero('quarter_hours.watts - runs.limit_watts'), 15) }}) as kwh
    from runs
    inner join {{ ref('int_run_quarter_hours') }} as quarter_hours on runs.run_id = quarter_hours.run_id
    group by runs.run_id
),

measured as (
    select
        runs.*,
        metered.interval_count,
        metered.missing_days,
        -- A run with no interval in its timeslot comes to nothing.
        coalesce(
            excesses.kwh, case when runs.metering = 'interval' and metered.import_kwh = 0 then 0 * runs.limit_watts end
        )
            as kwh
    from runs
    inner join {{ ref('int_runs_metered') }} as metered on runs.run_id = metered.run_id
    left join excesses on runs.run_id = excesses.run_id
)

select
    run_id,
    kwh as quantity,
    kwh as rated_quantity,
    interval_count,
    kwh is not null and interval_count is not null as has_data,
    coalesce({{ run_days_if('kwh is null') }}, missing_days) as missing_days,
    'The energy above ' || mic_kva || ' kVA x ' || parameter_text || ' = ' || {{ plain('limit_watts / 1000') }}
    || ' kW' as working
from measured
