select
    file_id,
    line_number,
    supplier_unit,
    lower(statement) as statement,
    upper(component) as component,
    interval_start,
    amount,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'sem_statements')) }}
