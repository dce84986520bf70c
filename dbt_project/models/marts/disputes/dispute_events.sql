{{ config(materialized='view') }}

select
    events.dispute_id,
    events.event_id,
    events.event,
    events.note,
    events.recorded_by,
    events.recorded_at
from {{ source('ops', 'dispute_events') }} as events
cross join {{ published_build() }}
where events.recorded_at <= published.known_at
