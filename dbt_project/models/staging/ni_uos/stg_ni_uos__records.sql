select
    file_id,
    line_number,
    upper(record_type) as record_type,
    coalesce(mprn, '') as mprn,
    coalesce({{ without_leading_zeros('serial_number') }}, '') as serial_number,
    period_start,
    period_end,
    upper(unit) as unit,
    coalesce(upper(timeslot), '') as timeslot,
    units,
    coalesce(upper(tariff), '') as tariff,
    rate,
    amount
from {{ source('raw', 'ni_records') }}
