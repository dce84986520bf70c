-- The invoices to total again, because they or one of their records changed.
select invoice_id from {{ ref('int_records_touched') }}
union
select invoice_id from {{ changes(ref('int_invoices')) }}
except
select invoice_id from {{ ref('int_invoices_left_out') }}
