-- The part of a record's VAT variance, beyond rounding, that its exact charge and record_total findings do not explain.
-- Nor is VAT wrong for leaving out a read's excess that the bill leaves out too.
{{ config(materialized='ephemeral') }}

with lines as not materialized (
    select * from {{ ref('int_lines_weighed') }}
),

cancellations as not materialized (
    select * from {{ ref('int_cancellations') }}
),

vat as (
    select
        record_id,
        (array_agg(line_id order by abs(variance) desc, line_id))[1] as line_id,
        sum(invoiced_amount) as invoiced_amount,
        sum(variance) as variance
    from lines
    where is_vat and not is_cancelled and state <> 'adjustment' and (variance is not null or state = 'normal')
    group by record_id
    having bool_and(variance is not null)
),

-- A cancellation of only some of a record's charges cancels all of its VAT line, yet VAT on the others is still due.
kept as (
    select
        lines.line_id,
        sum(others.invoiced_amount) as net_amount
    from lines
    inner join cancellations on lines.line_id = cancellations.line_id
    inner join {{ ref('int_sheet_lines') }} as cancelled
        on cancellations.account = cancelled.account and cancellations.cancelled_line_id = cancelled.line_id
    inner join {{ ref('int_sheet_lines') }} as others on cancelled.record_id = others.record_id
    where
        lines.is_vat
        and lines.variance <> 0
        and others.charge_code <> 'vat'
        and others.state = 'normal'
        and others.period_start <= lines.period_end
        and others.period_end >= lines.period_start
        and not exists (
            select 1 from cancellations as later
            where later.cancelled_line_id = others.line_id
        )
    group by lines.line_id
),

taxed as (
    select
        record_id,
        sum(variance) filter (where not is_cancelled) as variance,
        sum({{ round_money('difference_amount * vat_rate') }}) filter (where variance is not null) as explained_amount,
        sum(invoiced_amount - case when is_cancelled then 0 else coalesce(variance, 0) end) as taxable_amount,
        sum(invoiced_amount) filter (where reason = 'unmatched_cancellation') as unmatched_amount
    from lines
    where not is_vat
    group by record_id
),

compared as (
    select
        lines.*,
        vat.invoiced_amount as billed_amount,
        vat.variance as vat_variance,
        coalesce(taxed.explained_amount, 0) as explained_amount,
        coalesce(taxed.variance * lines.vat_rate, 0) as unrounded_explained_amount,
        -- The VAT that is due, and that the line's shadow amount leaves out. A VAT line with the dates of an earlier
        -- one has none, even where its charges are new.
        {{ round_money("coalesce(lines.vat_rate * case
            when lines.cause = 'duplicate' then taxed.taxable_amount
            when lines.state = 'cancellation' then coalesce(taxed.unmatched_amount, 0) + coalesce(kept.net_amount, 0)
        end, 0)") }} as also_due_amount
    from vat
    inner join lines on vat.line_id = lines.line_id
    left join taxed on vat.record_id = taxed.record_id
    left join kept on vat.line_id = kept.line_id
),

unexplained as (
    select
        compared.*,
        compared.vat_variance - compared.also_due_amount - compared.explained_amount as vat_amount,
        compared.vat_variance - compared.also_due_amount - compared.unrounded_explained_amount as unrounded_amount,
        -- The bill's VAT and ours are each rounded. On different nets, that can part them by a cent.
        compared.tolerance + case
            when (compared.unrounded_explained_amount, compared.also_due_amount) = (0, 0) then 0 else 0.01
        end as allowed_amount
    from compared
)

select
    record_id,
    invoice_id,
    line_id,
    line_number,
    account,
    period_start,
    period_end,
    'vat' as charge,
    timeslot,
    statement,
    'charge' as kind,
    case when cause in ('duplicate', 'cancellation') then cause else 'rate' end as cause,
    'exact' as certainty,
    0.00 as net_amount,
    billed_amount,
    billed_amount - vat_amount as our_amount,
    format('The VAT billed is %s, and ours is %s.', billed_amount, billed_amount - vat_variance + also_due_amount)
    || case
        when explained_amount = 0 then ''
        else format(' The record''s other findings carry %s of VAT, which leaves %s.', explained_amount, vat_amount)
    end as working,
    vat_amount
from unexplained
where abs(vat_amount) > tolerance and abs(unrounded_amount) > allowed_amount
