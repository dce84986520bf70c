select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    (fields ->> 'settlement_period')::integer as settlement_period,
    (fields ->> 'supplier_mwh')::numeric as supplier_mwh,
    (fields ->> 'total_mwh')::numeric as total_mwh
from {{ source('raw', 'emr_records') }}
where group_code in ('74I', '77I', '83I')
