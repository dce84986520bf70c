select
    file_id,
    message_number,
    register_number,
    line_number,
    {{ without_leading_zeros('serial_number') }} as serial_number,
    case when length(register) = 1 then '0' || register else register end as register,
    coalesce(upper(timeslot), '24H') as timeslot,
    upper(unit) as unit,
    reading,
    multiplier,
    previous_read_date,
    consumption,
    read_type
from {{ source('raw', 'read_registers') }}
