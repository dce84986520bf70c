-- From here to the marts a blank tariff, timeslot or serial number is '', so that it can be joined on.
select
    file_id,
    line_number,
    scheme,
    coalesce(upper(tariff), '') as tariff,
    lower(charge) as charge,
    -- The SEM and GB have no timeslots, so there 24H can only mean always.
    case when timeslot = '24H' and scheme in ('SEM', 'GB_CFD', 'GB_CM') then '' else coalesce(timeslot, '') end
        as timeslot,
    rate,
    per,
    factor,
    tier_from,
    tier_to,
    valid_from,
    coalesce(valid_to, {{ last_day() }}) as valid_to,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'rates')) }}
