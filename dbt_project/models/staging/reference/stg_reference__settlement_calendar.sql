select
    file_id,
    line_number,
    settlement_date,
    upper(run) as run,
    published_on,
    lower(statement) as statement,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'settlement_calendar')) }}
