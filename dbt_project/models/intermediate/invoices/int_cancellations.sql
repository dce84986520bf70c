-- Pairs each cancellation with the line that it cancels. Cancellations take their turn in order, and a line is
-- cancelled only once, so a second credit for it finds nothing.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_accounts_touched', 'slice_by': ['account']},
    indexes=[{'columns': ['account']}, {'columns': ['line_id']}, {'columns': ['cancelled_line_id']}],
) }}

with recursive lines as not materialized (
    select * from {{ ref('int_sheet_lines') }}
),

cancellations as (
    select
        *,
        row_number() over (
            partition by scheme, account, charge_code, timeslot order by invoice_order, line_id
        ) as turn,
        dense_rank() over (order by scheme, account, charge_code, timeslot) as queue
    from lines
    where
        state = 'cancellation'
        and account in (select touched.account from {{ ref('int_accounts_touched') }} as touched)
),

-- The lines that each cancellation could cancel, the likeliest first.
choices as (
    select
        cancellations.queue,
        cancellations.turn,
        cancellations.line_id,
        array_agg(
            billed.line_id
            order by
                billed.invoice_order < cancellations.invoice_order desc,
                -- Item numbers may start again on each invoice, so a line with the same dates is likelier.
                billed.period_start = cancellations.period_start and billed.period_end = cancellations.period_end desc,
                billed.invoice_order desc, billed.line_id desc
        ) as line_ids
    from cancellations
    inner join lines as billed
        on
            cancellations.scheme = billed.scheme
            and cancellations.account = billed.account
            and cancellations.charge_code = billed.charge_code
            and cancellations.timeslot = billed.timeslot
    where {{ could_cancel('cancellations', 'billed') }}
    group by cancellations.queue, cancellations.turn, cancellations.line_id
),

turns as (
    select distinct
        queue,
        0::bigint as turn,
        null::uuid as line_id,
        null::uuid as cancelled_line_id,
        '{}'::uuid[] as taken
    from choices
    union all
    select
        cancellations.queue,
        cancellations.turn,
        cancellations.line_id,
        pick.line_id as cancelled_line_id,
        array_remove(turns.taken || pick.line_id, null) as taken
    from turns
    inner join cancellations on turns.queue = cancellations.queue and turns.turn + 1 = cancellations.turn
    left join choices on cancellations.line_id = choices.line_id
    left join
        lateral (
            select choice.line_id from unnest(choices.line_ids) with ordinality as choice (line_id, preference)
            where choice.line_id <> all(turns.taken)
            order by choice.preference
            limit 1
        ) as pick
        on true
)

select
    cancellations.account,
    cancellations.line_id,
    cancellations.record_id,
    cancellations.invoice_id,
    cancellations.line_number,
    billed.line_id as cancelled_line_id,
    billed.invoice_id as cancelled_invoice_id,
    billed.line_number as cancelled_line_number,
    billed.period_start as cancelled_period_start,
    billed.period_end as cancelled_period_end,
    billed.invoiced_quantity as cancelled_quantity,
    billed.invoiced_amount as cancelled_amount
from turns
inner join cancellations on turns.line_id = cancellations.line_id
inner join lines as billed on cancellations.account = billed.account and turns.cancelled_line_id = billed.line_id
