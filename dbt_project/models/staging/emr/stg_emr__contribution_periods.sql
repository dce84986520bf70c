select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    (fields ->> 'settlement_period')::integer as settlement_period,
    (fields ->> 'supplier_mwh')::numeric as supplier_mwh,
    (fields ->> 'total_mwh')::numeric as total_mwh,
    (fields ->> 'excluded_mwh')::numeric as excluded_mwh,
    (fields ->> 'total_excluded_mwh')::numeric as total_excluded_mwh,
    (fields ->> 'green_mwh')::numeric as green_mwh,
    (fields ->> 'total_green_mwh')::numeric as total_green_mwh,
    (fields ->> 'generator_payments')::numeric as generator_payments
from {{ source('raw', 'emr_records') }}
where group_code = '62I'
