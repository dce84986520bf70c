-- Adjustments, and cancellations that found no line to cancel, each with its share of its record's VAT.
-- A DUoS or TUoS record is loose as a whole, VAT line and all. A Northern VAT line is a normal line that taxes all of
-- its MPRN's lines. Where we have checked that line, a loose line takes VAT at our rate, because whatever else was
-- billed is a finding on the VAT line already.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_records_touched', 'slice_by': ['record_id']},
    indexes=[{'columns': ['record_id']}, {'columns': ['account']}],
) }}

with judged as not materialized (
    select
        *,
        state = 'adjustment' or (state = 'cancellation' and determinant_status <> 'ok') as is_loose
    from {{ ref('int_lines_judged') }}
),

own_lines as (
    select
        line_id,
        record_id,
        invoice_id,
        line_number,
        account,
        case when lower(charge) = 'vat' then 'vat' else charge end as charge,
        state,
        period_start,
        period_end,
        invoiced_amount,
        variance,
        cause,
        is_loose
    from judged
    where record_id in (
        select loose.record_id from judged as loose
        where loose.is_loose
    )
),

-- A loose DUoS record may have a net that is under none of its charges. That is one more line, with the record's id.
lines as (
    select * from own_lines
    union all
    select
        record_id,
        record_id,
        invoice_id,
        line_number,
        account,
        'adjustment',
        case when is_adjustment then 'adjustment' else 'cancellation' end,
        period_start,
        period_end,
        difference_amount,
        null,
        null,
        true
    from {{ ref('int_record_differences') }}
    where
        record_id in (select touched.record_id from {{ ref('int_records_touched') }} as touched)
        and invoice_id not in (select left_out.invoice_id from {{ ref('int_invoices_left_out') }} as left_out)
        and (is_adjustment or record_id in (
            select own_lines.record_id from own_lines
            group by own_lines.record_id
            having (array_agg(own_lines.is_loose order by own_lines.line_id desc))[1]
        ))
),

loose as (
    select * from lines
    where is_loose
),

records as (
    select
        lines.record_id,
        coalesce(sum(lines.invoiced_amount) filter (where lines.charge <> 'vat'), 0) as net_amount,
        sum(lines.invoiced_amount) filter (where lines.charge <> 'vat' and lines.is_loose) as loose_net_amount,
        sum(lines.invoiced_amount) filter (where lines.charge = 'vat' and lines.is_loose) as loose_vat_amount,
        sum(lines.invoiced_amount) filter (where lines.charge = 'vat' and lines.state = 'normal') as shared_vat_amount,
        bool_and(lines.is_loose or (lines.charge = 'vat' and lines.cause = 'match')) as is_all_loose,
        min(vat.rate * vat.factor) filter (where lines.variance is not null) as vat_rate
    from lines
    left join {{ ref('int_vat_priced') }} as vat on lines.line_id = vat.line_id
    group by lines.record_id
),

-- A loose VAT line stands alone only where there is no loose charge to carry it.
taxed as (
    select
        record_id,
        shared_vat_amount is null and loose_net_amount <> 0 as is_vat_line_carried,
        case
            when shared_vat_amount is null then {{ divide('loose_vat_amount', 'loose_net_amount') }}
            when vat_rate is not null and not is_all_loose then vat_rate
            else coalesce({{ divide('shared_vat_amount', 'net_amount') }}, vat_rate)
        end as vat_share
    from records
),

-- Rounding a running total keeps the shares adding up to the VAT that was billed.
running as (
    select
        loose.*,
        taxed.vat_share,
        sum(loose.invoiced_amount) filter (where loose.charge <> 'vat')
            over (partition by loose.record_id order by loose.line_id) as running_amount
    from loose
    inner join taxed on loose.record_id = taxed.record_id
    where loose.charge <> 'vat' or taxed.is_vat_line_carried is not true
)

select
    running.line_id,
    running.record_id,
    running.invoice_id,
    running.line_number,
    invoices.scheme,
    invoices.sender,
    invoices.participant,
    invoices.invoice_number,
    invoices.invoice_date,
    invoices.invoice_order,
    invoices.currency,
    running.account,
    running.charge,
    running.state,
    running.period_start,
    running.period_end,
    case when running.charge = 'vat' then 0.00 else running.invoiced_amount end as net_amount,
    case
        when running.charge = 'vat' then running.invoiced_amount
        else
            {{ round_money('running.vat_share * running.running_amount') }}
            - {{ round_money('running.vat_share * (running.running_amount - running.invoiced_amount)') }}
    end as vat_amount
from running
inner join {{ ref('int_invoices') }} as invoices on running.invoice_id = invoices.invoice_id
