select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    fields ->> 'month_id' as month_id,
    (fields ->> 'settlement_cost')::numeric as settlement_cost,
    (fields ->> 'supplier_mwh')::numeric as supplier_mwh,
    (fields ->> 'total_mwh')::numeric as total_mwh,
    (fields ->> 'start_date')::date as start_date,
    (fields ->> 'end_date')::date as end_date,
    (fields ->> 'levy')::numeric as levy,
    (fields ->> 'net_payment')::numeric as net_payment
from {{ source('raw', 'emr_records') }}
where group_code = '72I'
