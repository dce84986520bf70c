select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    fields ->> 'default_invoice_number' as default_invoice_number,
    (fields ->> 'default_invoice_date')::date as default_invoice_date,
    (fields ->> 'default_amount')::numeric as default_amount,
    (fields ->> 'from_date')::date as from_date,
    (fields ->> 'to_date')::date as to_date,
    (fields ->> 'interest')::numeric as interest
from {{ source('raw', 'emr_records') }}
where group_code in ('66I', '84I')
