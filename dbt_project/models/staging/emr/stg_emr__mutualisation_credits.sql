select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    fields ->> 'month_id' as month_id,
    (fields ->> 'total_credit')::numeric as total_credit,
    (fields ->> 'supplier_paid')::numeric as supplier_paid,
    (fields ->> 'all_paid')::numeric as all_paid,
    (fields ->> 'supplier_credit')::numeric as supplier_credit,
    (fields ->> 'net_payment')::numeric as net_payment
from {{ source('raw', 'emr_records') }}
where group_code = '48L'
