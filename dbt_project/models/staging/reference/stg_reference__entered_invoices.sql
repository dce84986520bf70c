select
    file_id,
    line_number,
    scheme,
    invoice_number,
    upper(recipient_id) as recipient_id,
    invoice_date,
    period_start,
    period_end,
    invoiced_net,
    lower(statement) as statement,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'entered_invoices')) }}
