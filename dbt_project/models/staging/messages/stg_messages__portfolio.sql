select
    file_id,
    message_number,
    line_number,
    mprn,
    effective_date,
    business_reference,
    upper(status_code) as status_code,
    upper(supplier_unit) as supplier_unit,
    upper(duos_group) as duos_tariff,
    {{ without_leading_zeros('load_profile') }} as load_profile,
    upper(loss_factor_code) as loss_factor_code,
    upper(meter_configuration) as meter_configuration,
    upper(settlement_class) as settlement_class,
    mic_kva,
    mic_date,
    mec_kva
from {{ source('raw', 'portfolio_messages') }}
