select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    upper(fields ->> 'payment_type') as payment_type,
    (fields ->> 'settlement_date')::date as settlement_date,
    upper(fields ->> 'settlement_code') as settlement_code,
    (fields ->> 'rate')::numeric as rate,
    (fields ->> 'supplier_mwh')::numeric as supplier_mwh,
    (fields ->> 'excluded_mwh')::numeric as excluded_mwh,
    (fields ->> 'payment')::numeric as payment,
    (fields ->> 'net_payment')::numeric as net_payment
from {{ source('raw', 'emr_records') }}
where group_code = '56I'
