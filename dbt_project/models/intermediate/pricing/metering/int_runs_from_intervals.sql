-- The energy that interval data gives each run of days, and the days on which an interval in its timeslot is missing.
with channels as (
    select * from {{ ref('int_run_channels') }}
    offset 0  -- fetches each day's array once
)

select
    channels.run_id,
    channels.pricing_id,
    sum({{ kwh('found.watts', 'channels.interval_minutes') }}) filter (where channels.register = '50')
        as import_kwh,
    sum({{ kwh('found.watts', 'channels.interval_minutes') }}) filter (
        where channels.register = '51'
    ) as reactive_kvarh,
    sum(found.interval_count)::integer as interval_count,
    range_agg({{ days('channels.local_date', 'channels.local_date') }}) filter (
        where found.interval_count < channels.needed_count and not channels.is_made_whole_by_exchange
    ) as missing_days,
    -- A day with no data at all is counted in half-hours.
    sum((channels.needed_count - found.interval_count) * coalesce(channels.interval_minutes, 30)) filter (
        where channels.register = '50' and not channels.is_made_whole_by_exchange
    ) as missing_minutes,
    max(found.peak_watts) filter (where channels.register = '50') as peak_watts
from channels
cross join
    lateral (
        select
            sum(slot.watts) as watts,
            max(slot.watts) as peak_watts,
            count(slot.watts) as interval_count
        from (
            select unnest(channels.watts[lower(band):upper(band) - 1]) as watts
            from unnest(channels.intervals) as band
        ) as slot
    ) as found
group by channels.run_id, channels.pricing_id
