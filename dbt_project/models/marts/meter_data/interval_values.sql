{{ config(materialized='view') }}

select
    sources.mprn,
    sources.serial_number,
    sources.register,
    sources.read_date,
    {{ interval_start('sources.read_date', 'slot.number', 'sources.interval_minutes') }} as interval_start,
    sources.interval_minutes::integer,
    slot.watts * 0.001 as power,
    {{ interval_status('coalesce(sources.merged_statuses, channels.statuses)', 'slot.number::integer') }} as status
from {{ ref('interval_day_sources') }} as sources
inner join {{ source('raw', 'interval_channels') }} as channels on {{ is_channel('channels', 'sources') }}
cross join lateral unnest(coalesce(sources.merged_watts, channels.watts)) with ordinality as slot (watts, number)
where slot.watts is not null and sources.known_to = {{ last_day() }}
