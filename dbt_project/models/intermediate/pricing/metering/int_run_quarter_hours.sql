-- The power of all a meter point's meters in each quarter-hour of a run's timeslot.
{{ config(materialized='ephemeral') }}

select
    channels.run_id,
    channels.pricing_id,
    channels.determinant,
    channels.local_date,
    slots.quarter_hour,
    sum({{ watts_in_quarter_hour('channels', 'slots.quarter_hour') }}) filter (where channels.register = '50') as watts,
    sum({{ watts_in_quarter_hour('channels', 'slots.quarter_hour') }}) filter (where channels.register = '51') as vars
from (
    select * from {{ ref('int_run_channels') }}
    where not skips_quarter_hours
    order by run_id, pricing_id, determinant, local_date  -- so that only a day's quarter-hours are sorted at a time
    offset 0  -- fetches each day's array once
) as channels
cross join lateral generate_series(1, channels.expected_count * channels.interval_minutes / 15) as slots (quarter_hour)
where channels.intervals @> (slots.quarter_hour - 1) * 15 / channels.interval_minutes + 1
group by channels.run_id, channels.pricing_id, channels.determinant, channels.local_date, slots.quarter_hour
