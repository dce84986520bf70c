-- What is left of each credit in the slice. A few cents that VAT's rounding leaves of a used piece are not money.
{{ config(materialized='ephemeral') }}

with touched as (
    select credit_id from {{ ref('int_credits_touched') }}
),

allocated as (
    select
        credit_id,
        count(*) as finding_count,
        -sum(used_amount) as used_amount,
        -sum(credited_amount) as allocated_amount
    from {{ ref('int_credit_allocations') }}
    where credit_id in (select touched.credit_id from touched)
    group by credit_id
),

-- A person may match a credit to the query on a debit.
repaid as (
    select
        finding_id,
        sum(credited_amount) as repaid_amount
    from {{ ref('int_credits_matched') }}
    group by finding_id
),

used as (
    select
        credits.*,
        coalesce(allocated.allocated_amount, 0.00) as allocated_amount,
        coalesce(repaid.repaid_amount, 0.00) as repaid_amount,
        credits.loose_amount - coalesce(allocated.used_amount, 0.00) as unused_amount,
        credits.pool_count + coalesce(allocated.finding_count, 0) as amount_count
    from {{ ref('int_credits') }} as credits
    left join allocated on credits.credit_id = allocated.credit_id
    left join repaid on credits.credit_id = repaid.finding_id
    where credits.credit_id in (select touched.credit_id from touched)
)

select
    *,
    case
        when repaid_amount <> 0 then unused_amount
        when unused_amount <> amount and abs(unused_amount) <= {{ rounding_allowance('amount_count') }} then 0.00
        else unused_amount
    end as left_amount
from used
