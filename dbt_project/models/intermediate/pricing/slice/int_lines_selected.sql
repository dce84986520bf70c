-- The lines that this build prices, each with the line that cancels it, if any.
select
    lines.*,
    invoices.tariff_kind,
    invoices.jurisdiction,
    cancellations.line_id is not null as is_cancelled,
    cancellations.invoice_id as cancelled_by_invoice_id,
    cancellations.line_number as cancelled_by_line_number
from {{ ref('int_invoice_lines') }} as lines
inner join {{ ref('int_invoices') }} as invoices on lines.invoice_id = invoices.invoice_id
left join {{ ref('int_cancellations') }} as cancellations on lines.line_id = cancellations.cancelled_line_id
where
    lines.record_id in (select touched.record_id from {{ ref('int_records_touched') }} as touched)
    and lines.invoice_id not in (select left_out.invoice_id from {{ ref('int_invoices_left_out') }} as left_out)
