-- The invoices whose lines this build reads again.
select * from {{ ref('int_invoices') }}
where invoice_id in (select touched.invoice_id from {{ ref('int_invoices_touched') }} as touched)
