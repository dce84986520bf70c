-- Findings are added up from `findings` and not from the positions, because a SEM half-hour may be on no invoice yet.
{{ config(materialized='view') }}

with found as (
    select
        currency,
        sum(open_amount) filter (where certainty <> 'query' and open_amount > 0) as overcharged_amount,
        -sum(open_amount) filter (where certainty <> 'query' and open_amount < 0) as undercharged_amount,
        sum(open_amount) filter (where certainty = 'at_least' and open_amount > 0) as at_least_amount,
        sum(open_amount) filter (where certainty = 'query') as query_amount,
        sum(credited_amount) filter (where certainty <> 'query') as credited_amount,
        count(*) filter (where certainty <> 'query' and open_amount <> 0) as finding_count,
        count(*) filter (where certainty = 'query' and open_amount <> 0) as query_count,
        sum(amount) filter (where certainty <> 'query' and invoice_id is null) as uninvoiced_finding_amount
    from {{ ref('findings') }}
    group by currency
),

billed as (
    select
        currency,
        count(*) as invoice_count,
        sum(stated_amount) as stated_amount,
        sum(confirmed_amount) as confirmed_amount,
        sum(finding_amount) as finding_amount,
        sum(unconfirmed_amount) as unconfirmed_amount
    from {{ ref('invoice_positions') }}
    group by currency
)

select
    coalesce(billed.currency, found.currency) as currency,
    coalesce(found.overcharged_amount, 0.00) as overcharged_amount,
    coalesce(found.undercharged_amount, 0.00) as undercharged_amount,
    coalesce(found.at_least_amount, 0.00) as at_least_amount,
    coalesce(found.query_amount, 0.00) as query_amount,
    coalesce(found.credited_amount, 0.00) as credited_amount,
    coalesce(found.finding_count, 0) as finding_count,
    coalesce(found.query_count, 0) as query_count,
    coalesce(billed.invoice_count, 0) as invoice_count,
    coalesce(billed.stated_amount, 0.00) as stated_amount,
    coalesce(billed.confirmed_amount, 0.00) as confirmed_amount,
    coalesce(billed.finding_amount, 0.00) as finding_amount,
    coalesce(billed.unconfirmed_amount, 0.00) as unconfirmed_amount,
    coalesce(found.uninvoiced_finding_amount, 0.00) as uninvoiced_finding_amount
from billed
full join found on billed.currency = found.currency
