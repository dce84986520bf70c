-- The import energy of each run in its timeslot, and its reactive energy where the determinant needs that.
with channels as (
    select * from {{ ref('int_run_channels') }}
    offset 0  -- fetches each day's array once
),

from_intervals as (
    select
        channels.run_id,
        sum({{ kwh('found.watts', 'channels.interval_minutes') }}) filter (where channels.register = '50')
            as import_kwh,
        sum({{ kwh('found.watts', 'channels.interval_minutes') }}) filter (
            where channels.register = '51'
        ) as reactive_kvarh,
        sum(found.interval_count)::integer as interval_count,
        range_agg({{ days('channels.local_date', 'channels.local_date') }}) filter (
            where found.interval_count < channels.needed_count
        ) as missing_days
    from channels
    cross join
        lateral (
            select
                sum(slot.watts) as watts,
                count(slot.watts) as interval_count
            from (
                select unnest(channels.watts[lower(band):upper(band) - 1]) as watts
                from unnest(channels.intervals) as band
            ) as slot
        ) as found
    group by channels.run_id
)

select
    runs.run_id,
    -- A run with no interval in its timeslot needs no data, and comes to nothing.
    case when from_intervals.run_id is null and runs.metering = 'interval' then 0 else from_intervals.import_kwh end
        as import_kwh,
    from_intervals.reactive_kvarh,
    from_intervals.interval_count,
    coalesce(from_intervals.interval_count > 0, false) as has_data,
    case
        when runs.metering = 'interval' then from_intervals.missing_days
        else datemultirange({{ days('runs.run_start', 'runs.run_end') }})
    end as missing_days
from {{ ref('int_pricing_runs') }} as runs
left join from_intervals on runs.run_id = from_intervals.run_id
where runs.determinant not in ('days', 'capacity') and runs.is_supplied
