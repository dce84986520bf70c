-- The findings on the records of DUoS, TUoS and Northern backing sheets.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_records_touched', 'slice_by': ['record_id']},
    indexes=[{'columns': ['record_id']}, {'columns': ['finding_id']}, {'columns': ['invoice_id']}, {'columns': ['account']}],
) }}

select
    {{ finding_id(['lines.line_id', 'lines.account', 'lines.period_start', 'lines.period_end', "'charge'"]) }}
        as finding_id,
    invoices.scheme,
    invoices.sender,
    invoices.participant,
    invoices.invoice_number,
    invoices.invoice_date,
    lines.line_number,
    nullif(lines.account, '') as account,
    lines.period_start,
    lines.period_end,
    lines.charge,
    nullif(lines.timeslot, '') as timeslot,
    lines.statement,
    null::integer as period,
    'charge' as kind,
    lines.cause,
    'exact' as certainty,
    invoices.currency,
    case when lines.charge = 'vat' then 0.00 else lines.variance end as net_amount,
    case when lines.charge = 'vat' then lines.variance end as vat_amount,
    lines.invoiced_amount as billed_amount,
    lines.shadow_amount as our_amount,
    null as working,
    lines.line_id,
    lines.record_id,
    lines.invoice_id
from {{ ref('int_lines_judged') }} as lines
inner join {{ ref('int_invoices') }} as invoices on lines.invoice_id = invoices.invoice_id
where lines.origin = 'sheet' and not lines.is_cancelled and lines.cause <> 'match' and lines.variance <> 0
