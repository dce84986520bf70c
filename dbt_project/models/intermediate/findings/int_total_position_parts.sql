-- The parts of the positions of GB and entered invoices, and what a control total adds to a backing sheet's.
{{ config(materialized='incremental', meta={'slice': 'int_invoices_repriced', 'slice_by': ['invoice_id']}) }}

with totals as (
    select * from {{ ref('int_totals_compared') }}
),

-- A re-run does not reverse the run before it, which stays billed. A later run that is confirmed bears out all of it,
-- and any error is in the last run's finding. Until then, a run's own figure bears out no more than our amount.
gb_lines as (
    select
        lines.invoice_id,
        divided.*
    from {{ ref('int_emr_lines') }} as lines
    cross join
        lateral (
            select
                lines.is_borne_out_later or (lines.confirmed_by is null and lines.variance is not null) as is_borne_out,
                lines.cause <> 'match' and lines.variance <> 0 and not lines.is_borne_out_later as is_out
        ) as verdict
    cross join
        lateral (
            select
                case
                    when verdict.is_borne_out then 'confirmed'
                    when lines.variance is null then 'missing_data'
                    else 'self_checked'
                end,
                case
                    when verdict.is_borne_out then null
                    when lines.variance is null and lines.charge <> 'reserve_return'
                        then 'Ask EMRS for the figures. Those on the record do not give an amount.'
                    else lines.confirmed_by
                end,
                case when verdict.is_out then lines.shadow_amount else lines.invoiced_amount end
            union all
            select
                'superseded',
                'This run was out by this much, and has been run again. '
                || coalesce(lines.confirmed_by, 'Load what would confirm the later run.'),
                lines.variance
            where verdict.is_out and lines.next_invoice_id is not null
        ) as divided (part, remedy, amount)
    where lines.invoice_id in (select repriced.invoice_id from {{ ref('int_invoices_repriced') }} as repriced)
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
