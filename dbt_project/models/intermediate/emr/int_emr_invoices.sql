-- The GB invoices that count, each with the one file that gives it.
{{ config(materialized='incremental') }}

select
    invoice_id,
    file_id,
    scheme,
    invoice_number,
    invoice_date,
    invoice_order,
    recipient_id as party_id
from {{ ref('int_invoices') }}
where jurisdiction = 'GB' and origin = 'sheet'
