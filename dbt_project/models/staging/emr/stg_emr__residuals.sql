select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    fields ->> 'delivery_year' as delivery_year,
    (fields ->> 'over_delivery_payments')::numeric as over_delivery_payments,
    (fields ->> 'under_delivery_payments')::numeric as under_delivery_payments,
    (fields ->> 'total_residual')::numeric as total_residual,
    (fields ->> 'supplier_paid')::numeric as supplier_paid,
    (fields ->> 'all_paid')::numeric as all_paid,
    (fields ->> 'supplier_residual')::numeric as supplier_residual,
    (fields ->> 'net_payment')::numeric as net_payment
from {{ source('raw', 'emr_records') }}
where group_code = '78I'
