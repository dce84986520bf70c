-- The invoice totals that a later invoice puts right. One that bills the change from what was invoiced takes back all
-- that those invoices were out by, and whatever is still wrong is its own finding.
{{ config(materialized='incremental', indexes=[{'columns': ['finding_id']}]) }}

with invoices as (
    select * from {{ ref('int_sem_invoices_checked') }}
),

put_right as (
    select
        *,
        unnest(put_right_invoice_numbers) as earlier_number
    from invoices
)

-- The first invoice to do so is the credit.
select distinct on (earlier.invoice_id, earlier.component)
    {{ finding_id(['earlier.invoice_id', 'earlier.component', "'invoice_total'"]) }} as finding_id,
    earlier.invoice_id,
    earlier.overcharge_amount as credited_amount,
    {{ finding_id(['later.invoice_id', 'later.component', "'resettlement'"]) }} as credit_id,
    later.invoice_id as credit_invoice_id,
    later.invoice_number as credit_invoice_number,
    later.invoice_date as credit_invoice_date,
    later.participant,
    later.period_start,
    later.period_end,
    later.currency
from invoices as earlier
inner join put_right as later on earlier.invoice_number = later.earlier_number and earlier.component = later.component
where earlier.overcharge_amount <> 0
order by earlier.invoice_id, earlier.component, later.invoice_order
