{{ config(materialized='view') }}

select
    month_start,
    scheme,
    tariff,
    participant,
    currency,
    basis,
    basis <> 'metered' as is_estimated,
    sum(shadow_amount) as accrued_amount,
    count(distinct account) as account_count,
    count(*) as line_count
from {{ ref('estimates') }}
group by month_start, scheme, tariff, participant, currency, basis
