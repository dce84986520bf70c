-- The days and statements whose net demand this build works out.
select statements.*
from {{ ref('int_statements') }} as statements
inner join {{ ref('int_net_demand_touched') }} as touched
    on statements.settlement_date = touched.settlement_date and statements.statement = touched.statement
