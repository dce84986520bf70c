-- Stops the build if an invoice's finding_amount is not the sum of its exact and at_least findings. It reads the model
-- behind `findings`, because a build holds only the changed rows of that mart.
with positions as (
    select * from {{ ref('invoice_positions') }}
),

found as (
    select
        invoice_id,
        sum(net_amount + coalesce(vat_amount, 0)) as amount
    from {{ ref('int_findings') }}
    where certainty in ('exact', 'at_least') and invoice_id in (select positions.invoice_id from positions)
    group by invoice_id
)

select positions.invoice_id
from positions
left join found on positions.invoice_id = found.invoice_id
where positions.finding_amount <> coalesce(found.amount, 0)
