-- The invoice totals that a later invoice puts right. One that bills the change from what was invoiced takes back all
-- that those invoices were out by, and whatever is still wrong is its own finding.
{{ config(materialized='incremental', indexes=[{'columns': ['finding_id']}]) }}

with invoices as (
    select * from {{ ref('int_sem_invoices_checked') }}
),

put_right as (
    select
        component,
        unnest(put_right_invoice_numbers) as invoice_number
    from invoices
)

select
    {{ finding_id(['invoice_id', 'component', "'invoice_total'"]) }} as finding_id,
    invoice_id,
    overcharge_amount as credited_amount
from invoices
where
    overcharge_amount <> 0
    and (invoice_number, component) in (select put_right.invoice_number, put_right.component from put_right)
