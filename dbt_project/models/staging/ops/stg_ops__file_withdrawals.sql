select
    decisions.*,
    withdrawals.file_id,
    withdrawals.is_withdrawn
from {{ source('ops', 'file_withdrawals') }} as withdrawals
inner join {{ ref('stg_ops__decisions') }} as decisions on withdrawals.decision_id = decisions.decision_id
