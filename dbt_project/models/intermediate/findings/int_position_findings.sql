-- All the findings on the invoices whose positions are worked out again.
select
    finding_id,
    invoice_id,
    certainty,
    net_amount,
    vat_amount,
    amount,
    credited_amount,
    open_amount
from {{ ref('int_findings_credited') }}
where invoice_id in (select touched.invoice_id from {{ ref('int_positions_touched') }} as touched)
