-- The findings on the records of DUoS, TUoS and Northern backing sheets, but for those on adjustments.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_records_touched', 'slice_by': ['record_id']},
    indexes=[
        {'columns': ['record_id']}, {'columns': ['finding_id']}, {'columns': ['invoice_id']}, {'columns': ['account']},
    ],
) }}

with strangers as (
    select
        record_id,
        invoice_id,
        account,
        min(line_number) filter (where reason = 'not_ours') as line_number,
        min(period_start) filter (where reason = 'not_ours') as period_start,
        max(period_end) filter (where reason = 'not_ours') as period_end,
        coalesce(sum(invoiced_amount) filter (where reason = 'not_ours' and not is_vat), 0.00) as net_amount,
        sum(invoiced_amount) filter (where reason = 'not_ours' and is_vat) as billed_vat_amount,
        sum(invoiced_amount) filter (where not is_vat) as taxed_amount
    from {{ ref('int_lines_weighed') }}
    group by record_id, invoice_id, account
    having bool_or(reason = 'not_ours')
),

found as (
    select * from {{ ref('int_line_findings') }}
    union all
    select * from {{ ref('int_vat_findings') }}
    union all
    select
        record_id,
        invoice_id,
        null,
        line_number,
        account,
        period_start,
        period_end,
        null,
        null,
        null,
        'not_ours',
        'not_ours',
        'query',
        net_amount,
        net_amount,
        0.00,
        format('%s is in none of our rows, so the %s that is billed for it before VAT is in doubt.', account, net_amount),
        -- A Northern VAT line also taxes the account's adjustments and cancellations, which are no part of this query.
        {{ round_money('billed_vat_amount * coalesce(' ~ divide('net_amount', 'taxed_amount') ~ ', 1)') }}
    from strangers
    where net_amount <> 0 or billed_vat_amount <> 0
)

select
    -- The account and days keep a finding from passing to another record that takes its place in a corrected file.
    {{ finding_id([
        'coalesce(found.line_id, found.record_id)', 'found.account', 'found.period_start', 'found.period_end',
        'found.kind', "case when found.cause = 'division' then found.cause end",
    ]) }} as finding_id,
    invoices.scheme,
    invoices.sender,
    invoices.participant,
    invoices.invoice_number,
    invoices.invoice_date,
    found.line_number,
    nullif(found.account, '') as account,
    found.period_start,
    found.period_end,
    found.charge,
    nullif(found.timeslot, '') as timeslot,
    found.statement,
    null::integer as period,
    found.kind,
    found.cause,
    found.certainty,
    invoices.currency,
    found.net_amount,
    found.vat_amount,
    found.billed_amount,
    found.our_amount,
    found.working,
    found.line_id,
    found.record_id,
    found.invoice_id
from found
inner join {{ ref('int_invoices') }} as invoices on found.invoice_id = invoices.invoice_id
