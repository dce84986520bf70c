select
    requests.decision_id,
    requests.settlement_date
from {{ source('ops', 'net_demand_requests') }} as requests
inner join {{ ref('stg_ops__decisions') }} as decisions on requests.decision_id = decisions.decision_id
