select
    decisions.*,
    overrides.mprn,
    upper(overrides.timeslot) as timeslot,
    overrides.valid_from,
    coalesce(overrides.valid_to, {{ last_day() }}) as valid_to,
    overrides.usage_factor_kwh
from {{ source('ops', 'usage_factor_overrides') }} as overrides
inner join {{ ref('stg_ops__decisions') }} as decisions on overrides.decision_id = decisions.decision_id
