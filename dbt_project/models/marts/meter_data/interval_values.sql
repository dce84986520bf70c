{{ config(materialized='view') }}

select
    sources.mprn,
    sources.serial_number,
    sources.register,
    sources.read_date,
    {{ interval_start('sources.read_date', 'slot.number', 'sources.interval_minutes') }} as interval_start,
    sources.interval_minutes,
    slot.watts * 0.001 as power,
    {{ interval_status('sources.statuses', 'slot.number::integer') }} as status,
    sources.sent_register
from {{ ref('interval_day_sources') }} as sources
cross join lateral unnest(sources.watts) with ordinality as slot (watts, number)
where slot.watts is not null and sources.known_to = {{ last_day() }}
