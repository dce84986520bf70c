select
    file_id,
    line_number,
    invoice_number,
    participant,
    lower(statement) as statement,
    upper(component) as component,
    period_start,
    period_end,
    published_on,
    amount,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'sem_invoices')) }}
