select
    file_id,
    line_number,
    upper(recipient_id) as recipient_id,
    participant,
    jurisdiction,
    coalesce(valid_from, {{ first_day() }}) as valid_from,
    coalesce(valid_to, {{ last_day() }}) as valid_to,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'recipients')) }}
