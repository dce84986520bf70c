select
    recipient_id,
    nullif(from_date, {{ first_day() }}) as valid_from,
    nullif(to_date, {{ last_day() }}) as valid_to,
    participant,
    jurisdiction
from {{ ref('int_recipients') }}
where participant is not null
