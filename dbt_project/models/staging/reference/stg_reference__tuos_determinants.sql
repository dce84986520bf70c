select
    file_id,
    line_number,
    upper(charge) as charge,
    upper(quantity_code) as quantity_code,
    upper(rate_code) as rate_code,
    coalesce(timeslot, '') as timeslot,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'tuos_determinants')) }}
