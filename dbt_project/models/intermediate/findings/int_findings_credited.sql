-- Each finding with what has been credited against it, and what is still open.
{{ config(materialized='ephemeral') }}

with credited as (
    select
        findings.*,
        findings.net_amount + coalesce(findings.vat_amount, 0) as amount,
        0.00 as credited_amount
    from {{ ref('int_findings') }} as findings
)

select
    *,
    amount - credited_amount as open_amount
from credited
