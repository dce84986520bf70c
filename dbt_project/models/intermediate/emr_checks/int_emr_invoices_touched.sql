select distinct
    invoice_id,
    file_id
from {{ changes(ref('int_emr_invoices')) }}
