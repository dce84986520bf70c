-- What each DUoS, TUoS and Northern backing sheet states, what of that is confirmed, and why the rest is not.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_invoices_repriced', 'slice_by': ['invoice_id']},
    indexes=[{'columns': ['invoice_id']}],
) }}

with totals as (
    select
        invoice_id,
        min(period_start) as period_start,
        max(period_end) as period_end,
        bool_or(charge = 'vat') as is_vat_stated,
        sum(invoiced_amount) as stated_amount,
        sum(case when is_cancelled or cause = 'match' then invoiced_amount else shadow_amount end)
        filter (where is_cancelled or (variance is not null and state <> 'adjustment')) as confirmed_amount,
        sum(invoiced_amount)
        filter (where not is_cancelled and (variance is null or state = 'adjustment')) as unconfirmed_amount,
        count(*) filter (where not is_cancelled and (variance is null or state = 'adjustment')) as line_count
    from {{ ref('int_line_results') }}
    where invoice_id in (select repriced.invoice_id from {{ ref('int_invoices_repriced') }} as repriced)
    group by invoice_id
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
    totals.is_vat_stated,
    parts.*
from totals
inner join {{ ref('int_invoices') }} as invoices on totals.invoice_id = invoices.invoice_id
cross join
    lateral (
        values
        ('stated', null, null, totals.stated_amount),
        ('confirmed', null, null, totals.confirmed_amount),
        ('missing_data', 'Load the meter data for these days.', totals.line_count, totals.unconfirmed_amount)
    ) as parts (part, remedy, line_count, amount)
where invoices.origin = 'sheet' and invoices.jurisdiction <> 'GB' and parts.amount is not null
