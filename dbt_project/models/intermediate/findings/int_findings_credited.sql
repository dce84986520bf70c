-- Each finding with what has been credited against it, and what is still open.
{{ config(materialized='ephemeral') }}

-- The queries on debits join the others here, because they are what is left once those have been credited.
with findings as not materialized (
    select {{ finding_columns() }} from {{ ref('int_findings') }}
    union all
    select {{ finding_columns() }} from {{ ref('int_adjustment_findings') }}
),

credits as (
    select
        finding_id,
        credited_amount
    from {{ ref('int_credit_allocations') }}
    union all
    select
        finding_id,
        credited_amount
    from {{ ref('int_sem_totals_put_right') }}
),

allocated as (
    select
        finding_id,
        sum(credited_amount) as credited_amount
    from credits
    group by finding_id
),

credited as (
    select
        findings.*,
        findings.net_amount + coalesce(findings.vat_amount, 0) as amount,
        coalesce(allocated.credited_amount, 0.00) as credited_amount
    from findings
    left join allocated on findings.finding_id = allocated.finding_id
)

select
    *,
    amount - credited_amount as open_amount
from credited
