select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    fields ->> 'levy_year' as levy_year,
    (fields ->> 'total_refund')::numeric as total_refund,
    (fields ->> 'supplier_paid')::numeric as supplier_paid,
    (fields ->> 'all_paid')::numeric as all_paid,
    (fields ->> 'supplier_refund')::numeric as supplier_refund
from {{ source('raw', 'emr_records') }}
where group_code = '75J'
