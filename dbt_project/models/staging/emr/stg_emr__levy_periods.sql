select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    (fields ->> 'settlement_period')::integer as settlement_period,
    (fields ->> 'supplier_mwh')::numeric as supplier_mwh,
    (fields ->> 'excluded_mwh')::numeric as excluded_mwh
from {{ source('raw', 'emr_records') }}
where group_code = '57I'
