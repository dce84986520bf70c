select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    (fields ->> 'settlement_date')::date as settlement_date,
    upper(fields ->> 'settlement_code') as settlement_code,
    (fields ->> 'supplier_mwh')::numeric as supplier_mwh,
    (fields ->> 'total_mwh')::numeric as total_mwh
from {{ source('raw', 'emr_records') }}
where group_code in ('73I', '76I', '82I')
