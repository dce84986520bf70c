-- A TUoS file has no header, so its invoices are gathered from its rows, once.
{{ config(materialized='incremental', meta={'slice': 'int_files_added', 'slice_by': ['file_id']}) }}

select
    file_id,
    'ROI_TUOS' as scheme,
    'EIRGRID' as sender,
    invoice_number,
    min(recipient_id) as recipient_id,
    {{ local_midnight('max(invoice_date)') }} as issued_at,
    max(invoice_date) as invoice_date
from {{ ref('stg_tuos__rows') }}
where file_id in (select added.file_id from {{ ref('int_files_added') }} as added)
group by file_id, invoice_number
