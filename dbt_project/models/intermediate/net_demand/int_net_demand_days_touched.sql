-- The days whose net demand may have moved, at any statement.
select distinct settlement_date from {{ ref('int_net_demand_touched') }}
