-- Stops the build if some of an invoice is counted twice or not at all, or if its reasons do not add up to what is
-- unconfirmed.
with reasons as (
    select
        invoice_id,
        sum(amount) as amount
    from {{ ref('unconfirmed_amounts') }}
    group by invoice_id
)

select positions.invoice_id
from {{ ref('invoice_positions') }} as positions
left join reasons on positions.invoice_id = reasons.invoice_id
where
    coalesce(positions.stated_amount, 0)
    is distinct from positions.confirmed_amount + positions.finding_amount + positions.unconfirmed_amount
    or positions.unconfirmed_amount <> coalesce(reasons.amount, 0)
