select
    file_id,
    line_number,
    timeslot,
    coalesce(months, '1-12') as months,
    coalesce(weekdays, '1-7') as weekdays,
    from_time,
    to_time,
    clock,
    holiday,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'time_bands')) }}
