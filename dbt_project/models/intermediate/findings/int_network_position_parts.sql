-- What each DUoS, TUoS and Northern backing sheet states, what of that is confirmed, and why the rest is not.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_invoices_repriced', 'slice_by': ['invoice_id']},
    indexes=[{'columns': ['invoice_id']}],
) }}

with invoices as (
    select * from {{ ref('int_invoices') }}
    where
        origin = 'sheet'
        and jurisdiction <> 'GB'
        and invoice_id in (select repriced.invoice_id from {{ ref('int_invoices_repriced') }} as repriced)
),

totals as (
    select
        invoice_id,
        min(period_start) as period_start,
        max(period_end) as period_end,
        bool_or(charge = 'vat') as is_vat_stated,
        sum(invoiced_amount) as stated_amount,
        sum(invoiced_amount) filter (where is_cancelled or cause = 'match') as agreed_amount
    from {{ ref('int_line_results') }}
    where invoice_id in (select repriced.invoice_id from {{ ref('int_invoices_repriced') }} as repriced)
    group by invoice_id
),

entries as (
    select
        invoices.invoice_id,
        unnest(array['stated', 'confirmed']) as part,
        null::numeric as line_count,
        unnest(array[coalesce(totals.stated_amount, 0.00), coalesce(totals.agreed_amount, 0.00)]) as amount
    from invoices
    left join totals on invoices.invoice_id = totals.invoice_id
    union all
    select
        invoice_id,
        part,
        line_count,
        amount
    from {{ ref('int_network_record_parts') }}
    where invoice_id in (select invoices.invoice_id from invoices)
),

parts as (
    select
        invoice_id,
        part,
        sum(line_count) as line_count,
        sum(amount) as amount
    from entries
    group by invoice_id, part
)

select
    invoices.invoice_id,
    invoices.scheme,
    invoices.sender,
    invoices.participant,
    invoices.invoice_number,
    invoices.invoice_date,
    totals.period_start,
    totals.period_end,
    invoices.currency,
    coalesce(totals.is_vat_stated, false) as is_vat_stated,
    parts.part,
    case
        when parts.part in ('stated', 'confirmed') then null
        when parts.part = 'missing_data'
            then
                'Complete the meter data for these days, in which a message may have been refused. '
                || 'A read that is shared with other days needs their bills too.'
        when parts.part = 'adjustment' then 'An adjustment cannot be priced. Ask the sender what it is for.'
        when parts.part = 'unmatched_cancellation'
            then 'Load the bill that is cancelled, unless its lines have been cancelled already.'
        when parts.part = 'query' then 'Settle the queries on these lines with the sender.'
        when parts.part = 'not_ours' then 'Add the account to our records if it is ours, and otherwise dispute it.'
        when parts.part = 'unknown_meter' then 'Add the meter to our records if it is there, and otherwise dispute it.'
        when parts.part = 'wrong_tariff' then 'The billed tariff is not ours. Load the rates of ours, or correct it.'
        when parts.part = 'several_vat_lines' then 'Ask the sender which charges each VAT line taxes.'
        when parts.part = 'unknown_charge' then 'Load the rate of the charge, and name its determinant if it is new.'
        when parts.part = 'unknown_timeslot' then 'Load the rate and the time band of the timeslot.'
        else 'Load the rates that these lines lack.'
    end as remedy,
    parts.line_count,
    parts.amount
from parts
inner join invoices on parts.invoice_id = invoices.invoice_id
left join totals on parts.invoice_id = totals.invoice_id
