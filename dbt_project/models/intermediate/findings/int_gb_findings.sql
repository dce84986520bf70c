-- The variances of GB lines. An error that re-runs carry on is open once, on the last run. Its id is that of its
-- chain, so it stays the same finding as it moves from invoice to invoice, or becomes a query. Where a line has both a
-- query and a variance, the query keeps that id.
{{ config(materialized='incremental', meta={'slice': 'int_invoices_repriced', 'slice_by': ['invoice_id']}) }}

select
    {{ finding_id(['lines.subject', "'charge'", 'found.distinction']) }} as finding_id,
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
    found.cause,
    found.certainty,
    invoices.currency,
    found.net_amount,
    null::numeric as vat_amount,
    lines.invoiced_amount as billed_amount,
    lines.invoiced_amount - found.net_amount as our_amount,
    found.working,
    lines.line_id,
    lines.line_id as record_id,
    lines.invoice_id
from {{ ref('int_emr_lines') }} as lines
inner join {{ ref('int_invoices_repriced') }} as repriced on lines.invoice_id = repriced.invoice_id
inner join {{ ref('int_invoices') }} as invoices on lines.invoice_id = invoices.invoice_id
cross join
    lateral (
        select
            lines.cause,
            'exact',
            lines.variance,
            'Runs that are not loaded: ' || lines.missing_runs || '. What they billed may explain this.',
            case when lines.query_amount is not null then 'beside a query' end
        where lines.cause <> 'match' and lines.variance <> 0
        union all
        select
            'quantity',
            'query',
            lines.query_amount,
            lines.query_working,
            null
        where lines.query_amount is not null
    ) as found (cause, certainty, net_amount, working, distinction)
where lines.next_invoice_id is null
