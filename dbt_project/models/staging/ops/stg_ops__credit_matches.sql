select
    decisions.*,
    matches.credit_id,
    matches.finding_id,
    matches.position,
    matches.amount
from {{ source('ops', 'credit_matches') }} as matches
inner join {{ ref('stg_ops__decisions') }} as decisions on matches.decision_id = decisions.decision_id
