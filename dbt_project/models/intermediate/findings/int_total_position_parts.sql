-- The parts of the positions of GB and entered invoices, and what a control total adds to a backing sheet's.
{{ config(materialized='incremental', meta={'slice': 'int_invoices_repriced', 'slice_by': ['invoice_id']}) }}

with totals as (
    select * from {{ ref('int_totals_compared') }}
),

-- A re-run does not reverse the run before it, which stays billed. So an earlier run is confirmed only if its own
-- figure or a later run's is. Any error in it is in the last run's finding.
gb_lines as (
    select
        invoice_id,
        case
            when is_borne_out then 'confirmed'
            when variance is null then 'missing_data'
            else 'self_checked'
        end as part,
        case
            when is_borne_out then null
            when variance is null and charge <> 'reserve_return'
                then 'Ask EMRS for the figures. Those on the record do not give an amount.'
            else confirmed_by
        end as remedy,
        case
            when next_invoice_id is not null or cause = 'match' or variance is null then invoiced_amount
            else shadow_amount
        end as amount
    from {{ ref('int_emr_lines') }}
    where invoice_id in (select repriced.invoice_id from {{ ref('int_invoices_repriced') }} as repriced)
),

pieces as (
    select
        invoice_id,
        'stated' as part,
        null as remedy,
        null::bigint as line_count,
        billed_amount as amount
    from totals
    where cause <> 'control_total'
    union all
    -- A sheet states its records' gross. Where its control total differs, it asks for that much more, with the VAT.
    -- The words only tell this row from that of the records.
    select
        invoice_id,
        'stated',
        'by the control total',
        null,
        net_amount + coalesce(vat_amount, 0.00)
    from totals
    where cause = 'control_total' and net_amount is not null
    union all
    select
        invoice_id,
        part,
        remedy,
        case when part <> 'confirmed' then 1 end,
        amount
    from gb_lines
    union all
    -- Rounding between a GB header and its lines.
    select
        invoice_id,
        'confirmed',
        null,
        null,
        billed_amount - our_amount
    from totals
    where cause = 'header_total' and net_amount is null and billed_amount <> our_amount
    union all
    select
        invoice_id,
        'confirmed',
        null,
        null,
        case when net_amount is null then billed_amount else our_amount end
    from totals
    where cause = 'net_total' and billed_amount + our_amount is not null
    union all
    select
        invoice_id,
        'missing_data',
        'Load the meter points, meter data and rates that our own total for the entered invoice lacks.',
        line_count,
        billed_amount
    from totals
    where cause = 'net_total' and billed_amount is not null and our_amount is null
),

parts as (
    select
        invoice_id,
        part,
        remedy,
        sum(line_count) as line_count,
        sum(amount) as amount
    from pieces
    group by invoice_id, part, remedy
)

select
    totals.scheme,
    totals.sender,
    totals.participant,
    totals.invoice_number,
    totals.invoice_date,
    totals.period_start,
    totals.period_end,
    totals.currency,
    totals.is_vat_stated,
    parts.*
from parts
inner join totals on parts.invoice_id = totals.invoice_id
