select distinct settlement_date from {{ ref('int_net_demand_touched') }}
