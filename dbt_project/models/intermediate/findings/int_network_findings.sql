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
        format('%s is in none of our rows, so the %s billed for it before VAT is in doubt.', account, net_amount),
        -- A Northern VAT line also taxes the account's adjustments and cancellations, which are no part of this query.
        {{ round_money('billed_vat_amount * coalesce(' ~ divide('net_amount', 'taxed_amount') ~ ', 1)') }}
    from strangers
    where net_amount <> 0 or billed_vat_amount <> 0
)

{#- A line can have two findings of one kind. A lone tariff finding keeps its id when its certainty changes. #}
{% set second_of_its_kind -%}
    case
        when found.cause in ('division', 'unbilled_excess') then found.cause
        when
            found.kind = 'tariff' and found.certainty = 'query'
            and count(*) over (partition by found.line_id, found.kind) > 1
            then found.certainty
    end
{%- endset %}

select
    {{ finding_id([
        'found.invoice_id', 'found.account', 'found.period_start', 'found.period_end', 'lower(found.charge)',
        'found.timeslot', 'found.kind', second_of_its_kind, 'alike.earlier_count',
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
-- The id names no line number, because an invoice that is sent again may number its lines anew. Lines or records that
-- are alike in all else are told apart by their order.
cross join
    lateral (
        select count(*) as earlier_count
        from (
            select case when found.line_id is null then lines.record_id else lines.line_id end as place
            from {{ ref('int_sheet_lines') }} as lines
            where
                (lines.account, lines.period_start, lines.period_end)
                = (found.account, found.period_start, found.period_end)
                and lines.invoice_id is not distinct from found.invoice_id  -- keeps the search to the account's index
                and (
                    found.line_id is null
                    or (lines.charge_code, lines.timeslot) = (lower(found.charge), found.timeslot)
                )
            union
            select records.record_id from {{ ref('int_record_differences') }} as records
            where
                found.line_id is null
                and (records.account, records.period_start, records.period_end)
                = (found.account, found.period_start, found.period_end)
                and records.invoice_id is not distinct from found.invoice_id
        ) as places
        where places.place < coalesce(found.line_id, found.record_id)
    ) as alike
