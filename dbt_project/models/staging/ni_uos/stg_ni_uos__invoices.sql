select
    invoices.file_id,
    case when upper(invoices.sender) like 'SONI%' then 'NI_TUOS' else 'NI_DUOS' end as scheme,
    upper(invoices.sender) as sender,
    invoices.invoice_number,
    upper(invoices.recipient_id) as recipient_id,
    invoices.issued_at,
    {{ local_date('invoices.issued_at') }} as invoice_date
from {{ source('raw', 'ni_invoices') }} as invoices
inner join {{ ref('stg_ops__files') }} as files on invoices.file_id = files.file_id
