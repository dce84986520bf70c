-- Stops the build if an invoice's finding_amount is not the sum of its exact and at_least findings. It does not read
-- the mart `findings`, of which a build holds only the rows that changed.
with found as (
    select
        invoice_id,
        sum(net_amount + coalesce(vat_amount, 0)) as amount
    from {{ ref('int_position_findings') }}
    where certainty in ('exact', 'at_least')
    group by invoice_id
)

select positions.invoice_id
from {{ ref('invoice_positions') }} as positions
left join found on positions.invoice_id = found.invoice_id
where positions.finding_amount <> coalesce(found.amount, 0)
