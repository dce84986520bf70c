-- The variances of GB lines. An error that re-runs carry on is open once, on the last run. Its id is that of the line
-- on which it arose, so it stays the same finding as it moves from invoice to invoice.
{{ config(materialized='incremental', meta={'slice': 'int_invoices_repriced', 'slice_by': ['invoice_id']}) }}

select
    {{ finding_id(['lines.error_line_id', 'lines.party_id', 'lines.period_start', 'lines.period_end', "'charge'"]) }}
        as finding_id,
    invoices.scheme,
    invoices.sender,
    invoices.participant,
    invoices.invoice_number,
    invoices.invoice_date,
    lines.line_number,
    lines.party_id as account,
    lines.period_start,
    lines.period_end,
    lines.charge,
    null as timeslot,
    null as statement,
    null::integer as period,
    'charge' as kind,
    lines.cause,
    'exact' as certainty,
    invoices.currency,
    lines.variance as net_amount,
    null::numeric as vat_amount,
    lines.invoiced_amount as billed_amount,
    lines.shadow_amount as our_amount,
    'Runs that are not loaded: ' || lines.missing_runs || '. What they billed may explain this.' as working,
    lines.line_id,
    lines.line_id as record_id,
    lines.invoice_id
from {{ ref('int_emr_lines') }} as lines
inner join {{ ref('int_invoices_repriced') }} as repriced on lines.invoice_id = repriced.invoice_id
inner join {{ ref('int_invoices') }} as invoices on lines.invoice_id = invoices.invoice_id
where lines.next_invoice_id is null and lines.cause <> 'match' and lines.variance <> 0
