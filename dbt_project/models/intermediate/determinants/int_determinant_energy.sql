-- Import energy in the line's timeslot. A levy's line for one read takes that read's kWh, spread over its days.
-- A line in a closed set takes its part of the reads that it shares.
with runs as not materialized (
    select * from {{ ref('int_pricing_runs') }}
    where determinant = 'energy'
),

measured as (
    select
        runs.run_id,
        coalesce(
            divided.kwh, metered.import_kwh + estimated.estimated_kwh, metered.import_kwh, estimated.estimated_kwh
        ) as kwh,
        metered.interval_count,
        metered.has_data or estimated.run_id is not null as has_data,
        metered.missing_days - coalesce(estimated.estimated_days, '{}') as missing_days,
        case
            when estimated.run_id is not null
                then 'Estimated from usage factors: ' || {{ days_text('estimated.estimated_days') }}
            when
                runs.origin = 'sheet' and runs.is_supplied and runs.metering = 'interval'
                and not metered.is_from_intervals
                then 'From cumulative midnight readings, since interval data is lacking.'
        end as working,
        estimated.run_id is not null as is_estimated
    from runs
    inner join {{ ref('int_runs_metered') }} as metered on runs.run_id = metered.run_id
    left join {{ ref('int_runs_estimated') }} as estimated on runs.run_id = estimated.run_id
    left join {{ ref('int_runs_divided') }} as divided on runs.run_id = divided.run_id
    where runs.read_kwh is null
    union all
    select
        run_id,
        {{ divide('read_kwh * day_count', 'line_day_count') }},
        null,
        true,
        null,
        null,
        false
    from runs
    where read_kwh is not null
)

select
    run_id,
    kwh as quantity,
    kwh as rated_quantity,
    interval_count,
    has_data,
    missing_days,
    working,
    is_estimated
from measured
