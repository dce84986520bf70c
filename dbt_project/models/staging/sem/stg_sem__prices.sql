select
    file_id,
    line_number,
    upper(component) as component,
    jurisdiction,
    interval_start,
    price,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'sem_prices')) }}
