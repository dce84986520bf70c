select
    file_id,
    message_number,
    line_number,
    mprn,
    networks_reference,
    read_date,
    {{ without_leading_zeros('load_profile') }} as load_profile,
    upper(duos_group) as duos_tariff,
    effective_date,
    upper(meter_configuration) as meter_configuration
from {{ source('raw', 'read_messages') }}
