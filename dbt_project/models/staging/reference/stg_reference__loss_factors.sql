select
    file_id,
    line_number,
    jurisdiction,
    upper(loss_factor_code) as loss_factor_code,
    coalesce(nullif(timeslot, '24H'), '') as timeslot,
    factor,
    valid_from,
    coalesce(valid_to, {{ last_day() }}) as valid_to,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'loss_factors')) }}
