select
    requests.decision_id,
    requests.month_start,
    (requests.month_start + interval '1 month')::date - 1 as month_end
from {{ source('ops', 'estimate_requests') }} as requests
inner join {{ ref('stg_ops__decisions') }} as decisions on requests.decision_id = decisions.decision_id
