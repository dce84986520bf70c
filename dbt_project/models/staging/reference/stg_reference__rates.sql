-- From here to the marts a blank tariff, timeslot or serial number is '', so that it can be joined on.
select
    file_id,
    line_number,
    scheme,
    coalesce(upper(tariff), '') as tariff,
    lower(charge) as charge,
    coalesce(timeslot, '') as timeslot,
    rate,
    per,
    factor,
    tier_from,
    tier_to,
    valid_from,
    coalesce(valid_to, {{ last_day() }}) as valid_to,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'rates')) }}
