select
    file_id,
    line_number,
    mprn,
    name as site_name,
    jurisdiction,
    supplier_unit,
    status,
    metering,
    duos_tariff,
    tuos_tariff,
    {{ without_leading_zeros('load_profile') }} as load_profile,
    upper(loss_factor_code) as loss_factor_code,
    mic_kva,
    valid_from,
    coalesce(valid_to, {{ last_day() }}) as valid_to,
    coalesce(follow_messages, false) as is_opening_position,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'meter_points')) }}
