-- Every check of a GB invoice, from inside its file and from outside.
{{ config(materialized='ephemeral') }}

with checks as (
    select * from {{ ref('int_emr_file_checks') }}
    union all
    select * from {{ ref('int_emr_outside_checks') }}
)

select
    checks.*,
    invoices.scheme,
    invoices.invoice_number,
    invoices.file_name
from checks
inner join {{ ref('int_invoices') }} as invoices on checks.invoice_id = invoices.invoice_id
where checks.invoice_id not in (select left_out.invoice_id from {{ ref('int_invoices_left_out') }} as left_out)
