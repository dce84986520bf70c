-- No amount here is a remainder. Each is added up from its own parts, so that the test that they foot can fail.
{{ config(meta={
    'slice': 'int_positions_touched', 'slice_by': ['invoice_id'], 'index_by': ['invoice_id', 'invoice_number'],
}) }}

with invoices as (
    select
        invoice_id,
        min(scheme) as scheme,
        min(sender) as sender,
        min(participant) as participant,
        min(invoice_number) as invoice_number,
        min(invoice_date) as invoice_date,
        min(period_start) as period_start,
        max(period_end) as period_end,
        min(currency) as currency,
        coalesce(bool_or(is_vat_stated), false) as is_vat_stated,
        sum(amount) filter (where part = 'stated') as stated_amount,
        sum(amount) filter (where part = 'confirmed') as confirmed_amount,
        sum(amount) filter (where part not in ('stated', 'confirmed')) as unconfirmed_amount
    from {{ ref('int_position_parts') }}
    group by invoice_id
),

found as (
    select
        invoice_id,
        sum(amount) filter (where certainty <> 'query') as finding_amount,
        sum(open_amount) filter (where certainty <> 'query' and open_amount > 0) as overcharged_amount,
        -sum(open_amount) filter (where certainty <> 'query' and open_amount < 0) as undercharged_amount,
        sum(credited_amount) filter (where certainty <> 'query') as credited_amount,
        sum(open_amount) filter (where certainty <> 'query') as open_amount,
        sum(open_amount) filter (where certainty = 'query') as query_amount
    from {{ ref('int_position_findings') }}
    group by invoice_id
)

select
    invoices.scheme,
    invoices.sender,
    invoices.participant,
    invoices.invoice_number,
    invoices.invoice_date,
    invoices.period_start,
    invoices.period_end,
    {{ reporting_month('invoices.period_end', 'invoices.invoice_date') }} as month_start,
    invoices.currency,
    invoices.is_vat_stated,
    invoices.stated_amount,
    coalesce(invoices.confirmed_amount, 0.00) as confirmed_amount,
    coalesce(found.finding_amount, 0.00) as finding_amount,
    coalesce(invoices.unconfirmed_amount, 0.00) as unconfirmed_amount,
    coalesce(found.overcharged_amount, 0.00) as overcharged_amount,
    coalesce(found.undercharged_amount, 0.00) as undercharged_amount,
    coalesce(found.credited_amount, 0.00) as credited_amount,
    coalesce(found.open_amount, 0.00) as open_amount,
    coalesce(found.query_amount, 0.00) as query_amount,
    invoices.invoice_id
from invoices
left join found on invoices.invoice_id = found.invoice_id
