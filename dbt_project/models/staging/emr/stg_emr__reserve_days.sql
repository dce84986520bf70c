select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    (fields ->> 'settlement_date')::date as settlement_date,
    upper(fields ->> 'settlement_code') as settlement_code,
    (fields ->> 'supplier_mwh')::numeric as supplier_mwh,
    (fields ->> 'total_mwh')::numeric as total_mwh,
    (fields ->> 'excluded_mwh')::numeric as excluded_mwh,
    (fields ->> 'total_excluded_mwh')::numeric as total_excluded_mwh
from {{ source('raw', 'emr_records') }}
where group_code = '59I'
