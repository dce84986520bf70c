select
    file_id,
    line_number,
    mprn,
    {{ without_leading_zeros('serial_number') }} as serial_number,
    metering,
    array_remove(string_to_array(registers, ' '), '') as registers,
    upper(generator_id) as generator_id,
    valid_from,
    coalesce(valid_to, {{ last_day() }}) as valid_to,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'meters')) }}
