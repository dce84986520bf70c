{{ config(materialized='view') }}

with totals as (
    select
        items.dispute_id,
        count(*) as item_count,
        string_agg(distinct items.invoice_number, ', ' order by items.invoice_number) as invoice_numbers,
        sum(items.disputed_amount) as disputed_amount,
        {{ whole_sum('items.recovered_amount') }} as recovered_amount,
        bool_and(
            coalesce(
                abs(items.disputed_amount - items.recovered_amount) <= (published.settings ->> 'tolerance')::numeric,
                false
            )
        ) and bool_or(items.recovered_amount <> 0) as is_recovered
    from {{ ref('dispute_items') }} as items
    cross join {{ published_build() }}
    group by items.dispute_id
),

latest as (
    select distinct on (dispute_id) * from {{ ref('dispute_events') }}
    where event <> 'note'
    order by dispute_id asc, event_id desc
),

capped as (
    select
        *,
        {{ up_to_disputed('recovered_amount', 'disputed_amount') }} as net_recovered_amount
    from totals
)

select
    raised.dispute_id,
    raised.scheme,
    raised.sender,
    capped.invoice_numbers,
    case when capped.is_recovered then 'recovered' else latest.event end as status,
    raised.currency,
    capped.disputed_amount,
    capped.net_recovered_amount as recovered_amount,
    capped.disputed_amount - capped.net_recovered_amount as outstanding_amount,
    capped.item_count,
    raised.raised_by,
    raised.raised_at,
    latest.event as recorded_status,
    latest.recorded_by,
    latest.recorded_at
from {{ source('ops', 'disputes') }} as raised
inner join capped on raised.dispute_id = capped.dispute_id
inner join latest on raised.dispute_id = latest.dispute_id
