select
    file_id,
    line_number,
    holiday_period,
    valid_from,
    coalesce(valid_to, {{ last_day() }}) as valid_to,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'holiday_periods')) }}
