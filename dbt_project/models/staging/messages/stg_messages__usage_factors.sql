select
    file_id,
    message_number,
    line_number,
    coalesce(upper(timeslot), '24H') as timeslot,
    effective_date,
    actual_kwh,
    estimated_kwh
from {{ source('raw', 'usage_factors') }}
