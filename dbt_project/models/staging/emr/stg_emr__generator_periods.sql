select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    (fields ->> 'settlement_period')::integer as settlement_period,
    (fields ->> 'reference_price')::numeric as reference_price,
    (fields ->> 'strike_price')::numeric as strike_price,
    (fields ->> 'metered_mwh')::numeric as metered_mwh,
    (fields ->> 'net_payment')::numeric as net_payment
from {{ source('raw', 'emr_records') }}
where group_code = '64I'
