-- Money has come back when the sender's bills for an item add up to less than they did when it was raised. Our own
-- figure takes no part in that, so correcting our data recovers nothing.
{{ config(materialized='view') }}

with recursive lines as not materialized (
    select * from {{ ref('invoice_variances') }}
),

items as (
    select
        raised.*,
        headers.scheme,
        headers.sender,
        headers.currency
    from {{ source('ops', 'dispute_items') }} as raised
    inner join {{ source('ops', 'disputes') }} as headers on raised.dispute_id = headers.dispute_id
    cross join {{ published_build() }}
    where headers.raised_at <= published.known_at
),

-- A reissued invoice may number its lines anew, so the line is found by what it bills.
own_lines as (
    select
        items.item_id,
        items.kind,
        own.*
    from items
    cross join
        lateral (
            select lines.* from lines
            where
                {{ has_account_of('lines', 'items') }}
                and lines.invoice_id = items.invoice_id
                and (lines.charge, lines.timeslot, lines.serial_number, lines.state)
                is not distinct from (items.charge, items.timeslot, items.serial_number, items.state)
                and (lines.period_start, lines.period_end) is not distinct from (items.period_start, items.period_end)
            order by lines.line_id
            limit 1 offset items.twins_before
        ) as own
    where items.kind in ('line', 'gb_line')
),

reruns as (
    select
        item_id,
        0 as step,
        scheme,
        account,
        line_id,
        variance,
        cancelled_by_invoice_number,
        cancelled_by_line_number
    from own_lines
    where kind = 'gb_line'
    union all
    select
        reruns.item_id,
        reruns.step + 1 as step,
        lines.scheme,
        lines.account,
        lines.line_id,
        lines.variance,
        lines.cancelled_by_invoice_number,
        lines.cancelled_by_line_number
    from reruns
    inner join lines
        on
            reruns.cancelled_by_invoice_number = lines.invoice_number
            and reruns.cancelled_by_line_number = lines.line_number
            and reruns.scheme = lines.scheme
            and reruns.account = lines.account
),

last_runs as (
    select distinct on (item_id) * from reruns
    order by item_id asc, step desc
),

billed as (
    select
        items.*,
        coalesce(last_runs.line_id, own_lines.line_id) as line_id,
        coalesce(not own_lines.is_cancelled, false) as is_standing,
        case
            when items.kind = 'half_hour'
                then (
                    select amounts.statement_amount from {{ ref('sem_variances') }} as amounts
                    where
                        (amounts.settlement_date, amounts.supplier_unit, amounts.component, amounts.period)
                        = (items.period_start, items.account, items.charge, items.period)
                    order by amounts.statement_rank desc, amounts.statement desc
                    limit 1
                )
            when sent.invoice_id is null then null
            when items.kind = 'net_total' then sent.invoiced_net
            -- A re-run also bills new volumes. Only the part that takes the error out of the chain counts.
            when last_runs.step > 0 then own_lines.invoiced_amount - (own_lines.variance - last_runs.variance)
            when items.kind = 'gb_line' then coalesce(own_lines.invoiced_amount, 0.00)
            -- Every bill, cancellation and rebill of these days, under this timeslot or a new one.
            else (
                select coalesce(sum(lines.invoiced_amount), 0.00) from lines
                where
                    {{ has_account_of('lines', 'items') }}
                    and (lines.scheme, lines.sender) is not distinct from (items.scheme, items.sender)
                    and lower(lines.charge) = lower(items.charge)
                    and coalesce(lines.timeslot, '') <> all(items.other_timeslots)
                    and lines.period_start <= items.period_end
                    and lines.period_end >= items.period_start
                    and lines.state <> 'adjustment'
            )
        end as billed_amount
    from items
    left join {{ ref('invoices') }} as sent on items.invoice_id = sent.invoice_id
    left join own_lines on items.item_id = own_lines.item_id
    left join last_runs on items.item_id = last_runs.item_id
),

-- What comes back after an item has been raised again belongs to the later dispute.
returned as (
    select
        billed.*,
        lead(billed.item_id) over raisings is not null as is_raised_again,
        baselines.billed_amount - billed.billed_amount
        - coalesce(lead(baselines.billed_amount - billed.billed_amount) over raisings, 0.00) as returned_amount
    from billed
    left join {{ source('ops', 'dispute_baselines') }} as baselines on billed.item_id = baselines.item_id
    window raisings as (
        partition by
            coalesce(
                billed.line_id::text,
                (
                    billed.invoice_id, billed.account, billed.serial_number, billed.charge, billed.timeslot,
                    billed.state, billed.period_start, billed.period_end, billed.period, billed.twins_before
                )::text
            )
        order by billed.item_id
    )
),

-- Two disputed lines for the same days see the same credit. It goes first to a cancelled line, then to the earlier.
taken as (
    select
        returned.item_id,
        sum(
            {{ up_to_disputed('ahead.returned_amount', 'ahead.disputed_amount') }}
            - case
                when (ahead.period_start, ahead.period_end) <> (returned.period_start, returned.period_end) then 0.00
                else {{ up_to_disputed('ahead.returned_amount - returned.returned_amount', 'ahead.disputed_amount') }}
            end
        ) as taken_amount
    from returned
    inner join returned as ahead
        on
            returned.scheme = ahead.scheme
            and coalesce(returned.account, '') = coalesce(ahead.account, '')
            and lower(returned.charge) = lower(ahead.charge)
            and coalesce(returned.timeslot, '') = coalesce(ahead.timeslot, '')
            and returned.period_start <= ahead.period_end
            and returned.period_end >= ahead.period_start
            and (ahead.is_standing, ahead.item_id) < (returned.is_standing, returned.item_id)
    where returned.kind = 'line' and ahead.kind = 'line' and not ahead.is_raised_again
    group by returned.item_id
)

select
    returned.dispute_id,
    returned.item_id,
    returned.kind,
    returned.invoice_number,
    returned.line_number,
    returned.account,
    returned.charge,
    returned.timeslot,
    returned.period_start,
    returned.period_end,
    returned.statement,
    returned.period,
    returned.cause,
    returned.currency,
    returned.invoiced_quantity,
    returned.shadow_quantity,
    returned.invoiced_amount,
    returned.shadow_amount,
    returned.disputed_amount,
    {{ up_to_disputed('returned.returned_amount - coalesce(taken.taken_amount, 0)', 'returned.disputed_amount') }}
        as recovered_amount,
    returned.billed_amount,
    returned.file_name,
    returned.working,
    returned.line_id,
    returned.invoice_id
from returned
left join taken on returned.item_id = taken.item_id
