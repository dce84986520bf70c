-- An invoice's own total less what it should be: a GB header's, a released sheet's control total, or an entered one.
{{ config(materialized='incremental', meta={'slice': 'int_invoices_repriced', 'slice_by': ['invoice_id']}) }}

select
    {{ finding_id(['invoice_id', "'invoice_total'"]) }} as finding_id,
    scheme,
    sender,
    participant,
    invoice_number,
    invoice_date,
    null::integer as line_number,
    null as account,
    period_start,
    period_end,
    null as charge,
    null as timeslot,
    null as statement,
    null::integer as period,
    'invoice_total' as kind,
    cause,
    'exact' as certainty,
    currency,
    net_amount,
    vat_amount,
    billed_amount,
    our_amount,
    format(
        case cause
            when 'header_total' then 'The header''s total is %s, but the lines add up to %s.'
            when 'control_total' then 'The control total is %s before VAT, but the records add up to %s.'
            when 'net_total' then 'The entered total is %s before VAT, but our lines add up to %s.'
        end,
        round(billed_amount, 2), round(our_amount, 2)
    ) as working,
    null::uuid as line_id,
    null::uuid as record_id,
    invoice_id
from {{ ref('int_totals_compared') }}
where net_amount is not null
