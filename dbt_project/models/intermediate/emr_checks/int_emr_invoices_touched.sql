-- The GB invoices that came, went or changed, with their files.
select distinct
    invoice_id,
    file_id
from {{ changes(ref('int_emr_invoices')) }}
