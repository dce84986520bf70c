-- Money has come back when the sender's bills for an item add up to less than they did when it was raised, or when
-- a credit has gone to its finding. Either takes money from the sender, so correcting our data recovers nothing.
{{ config(materialized='view') }}

with recursive lines as not materialized (
    select * from {{ ref('invoice_variances') }}
),

findings as not materialized (
    select * from {{ ref('findings') }}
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
        own_lines.record_id,
        sent.invoice_date,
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
            else (
                select coalesce(sum(lines.invoiced_amount), 0.00) from lines
                where {{ bills_item('lines', 'items') }}
            )
        end as billed_amount
    from items
    left join {{ ref('invoices') }} as sent on items.invoice_id = sent.invoice_id
    left join own_lines on items.item_id = own_lines.item_id
    left join last_runs on items.item_id = last_runs.item_id
),

-- An item's own line, and the cancellations and rebills that have taken its error over and are not disputed themselves.
item_lines as (
    select
        item_id,
        charge,
        line_id,
        record_id,
        true as is_own
    from billed
    where line_id is not null
    union all
    select
        billed.item_id,
        billed.charge,
        lines.line_id,
        lines.record_id,
        false
    from billed
    inner join lines on {{ bills_item('lines', 'billed') }}
    where
        billed.kind = 'line'
        and lines.invoice_date >= billed.invoice_date
        and (lines.state = 'cancellation' or lines.is_rebill or not billed.is_standing)
        and not exists (
            select 1 from billed as other
            where other.line_id = lines.line_id
        )
),

-- A finding holds its VAT, whereas a dispute has a record's VAT as an item apart. `share` is the item's part.
item_findings as (
    select
        item_lines.item_id,
        item_lines.is_own,
        findings.finding_id,
        {{ divide('findings.net_amount', 'findings.amount') }} as share
    from item_lines
    inner join findings on item_lines.line_id = findings.line_id
    where item_lines.charge <> 'vat' and findings.kind = 'charge' and findings.certainty <> 'query'
    union all
    select
        item_lines.item_id,
        item_lines.is_own,
        findings.finding_id,
        {{ divide('findings.vat_amount', 'findings.amount') }}
    from item_lines
    inner join findings on item_lines.record_id = findings.record_id
    where item_lines.charge = 'vat' and findings.kind in ('charge', 'record_total') and findings.certainty = 'exact'
    union all
    select
        items.item_id,
        true,
        findings.finding_id,
        {{ divide('findings.net_amount', 'findings.amount') }}
    from items
    inner join findings on items.invoice_id = findings.invoice_id
    where items.kind = 'net_total' and findings.kind = 'invoice_total'
    union all
    select
        items.item_id,
        true,
        findings.finding_id,
        1
    from items
    inner join findings
        on
            (items.account, items.charge, items.period_start, items.period)
            = (findings.account, findings.charge, findings.period_start, findings.period)
    where items.kind = 'half_hour' and findings.kind = 'half_hour'
),

-- A loose cancellation lowers billed_amount too. `counted_by` lists the items in which it has been counted that way.
allocated as (
    select
        item_findings.item_id,
        item_findings.is_own,
        allocations.amount * item_findings.share as amount,
        array(
            select other.item_id
            from items as other
            inner join lines on {{ bills_item('lines', 'other') }}
            where
                credits.kind <> 'adjustment'
                and other.kind = 'line'
                and (other.charge = 'vat') = (items.charge = 'vat')
                and {{ has_account_of('lines', 'credits') }}
                and (lines.invoice_id, lines.period_start, lines.period_end, lines.state)
                = (credits.invoice_id, credits.period_start, credits.period_end, 'cancellation')
        ) as counted_by
    from item_findings
    inner join items on item_findings.item_id = items.item_id
    inner join {{ ref('credit_allocations') }} as allocations on item_findings.finding_id = allocations.finding_id
    inner join {{ ref('credits') }} as credits on allocations.credit_id = credits.credit_id
),

credited as (
    select
        item_id,
        {{ round_money("sum(amount) filter (where is_own and counted_by = '{}')") }} as own_amount,
        {{ round_money("sum(amount) filter (where not is_own and counted_by = '{}')") }} as shared_amount,
        {{ round_money('sum(amount) filter (where is_own and counted_by <@ array[item_id])') }} as least_amount
    from allocated
    group by item_id
),

-- What comes back after an item has been raised again belongs to the later dispute.
returned as (
    select
        billed.*,
        lead(billed.item_id) over raisings is not null as is_raised_again,
        case when lead(billed.item_id) over raisings is null then credited.own_amount end as credited_amount,
        case when lead(billed.item_id) over raisings is null then credited.least_amount end as least_amount,
        fall.amount - coalesce(lead(fall.amount) over raisings, 0.00) as returned_amount
    from billed
    left join credited on billed.item_id = credited.item_id
    left join {{ source('ops', 'dispute_baselines') }} as baselines on billed.item_id = baselines.item_id
    cross join
        lateral (
            select baselines.billed_amount - billed.billed_amount + coalesce(credited.shared_amount, 0.00) as amount
        ) as fall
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

wanting as (
    select
        *,
        disputed_amount - {{ up_to_disputed('coalesce(credited_amount, 0)', 'disputed_amount') }} as wanted_amount
    from returned
),

-- Two disputed lines for the same days see the same credit. It goes first to a cancelled line, then to the earlier.
taken as (
    select
        returned.item_id,
        sum(
            {{ up_to_disputed('ahead.returned_amount', 'ahead.wanted_amount') }}
            - case
                when (ahead.period_start, ahead.period_end) <> (returned.period_start, returned.period_end) then 0.00
                else {{ up_to_disputed('ahead.returned_amount - returned.returned_amount', 'ahead.wanted_amount') }}
            end
        ) as taken_amount
    from returned
    inner join wanting as ahead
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
    -- An item never shows less than its finding was credited, though that came before the dispute was raised.
    {{ up_to_disputed(
        'case when sign(returned.disputed_amount) * (returned.least_amount - back.amount) > 0 '
        ~ 'then returned.least_amount else back.amount end',
        'returned.disputed_amount'
    ) }} as recovered_amount,
    returned.billed_amount,
    returned.file_name,
    returned.working,
    returned.line_id,
    returned.invoice_id
from returned
left join taken on returned.item_id = taken.item_id
cross join
    lateral (
        select returned.returned_amount - coalesce(taken.taken_amount, 0) + coalesce(returned.credited_amount, 0)
    ) as back (amount)
