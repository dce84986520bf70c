{{ config(meta={
    'slice': 'int_net_demand_days_touched', 'slice_by': ['settlement_date'], 'index_by': ['settlement_date'],
}) }}

select
    local_date as settlement_date,
    jurisdiction,
    loss_factor_code,
    factors
from {{ ref('int_net_demand_losses') }}
