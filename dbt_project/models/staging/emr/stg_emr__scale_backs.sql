select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    (fields ->> 'total_received')::numeric as total_received,
    (fields ->> 'total_payable')::numeric as total_payable,
    (fields ->> 'original_total')::numeric as original_total,
    (fields ->> 'reduction')::numeric as reduction,
    (fields ->> 'total_invoiced')::numeric as total_invoiced
from {{ source('raw', 'emr_records') }}
where group_code = '49L'
