{{ config(meta={
    'slice': 'int_net_demand_touched',
    'slice_by': ['settlement_date', 'statement'],
    'index_by': ['settlement_date, statement'],
}) }}

select net_demand.*
from {{ ref('int_net_demand') }} as net_demand
inner join {{ ref('int_net_demand_touched') }} as touched
    on net_demand.settlement_date = touched.settlement_date and net_demand.statement = touched.statement
