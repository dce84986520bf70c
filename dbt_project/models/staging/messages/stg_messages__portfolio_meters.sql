select
    file_id,
    message_number,
    line_number,
    {{ without_leading_zeros('serial_number') }} as serial_number,
    change,
    registers
from {{ source('raw', 'portfolio_meters') }}
