select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    fields ->> 'fiscal_year' as fiscal_year,
    (fields ->> 'total_refund')::numeric as total_refund,
    (fields ->> 'supplier_mwh')::numeric as supplier_mwh,
    (fields ->> 'total_mwh')::numeric as total_mwh,
    (fields ->> 'excluded_mwh')::numeric as excluded_mwh,
    (fields ->> 'total_excluded_mwh')::numeric as total_excluded_mwh,
    (fields ->> 'start_date')::date as start_date,
    (fields ->> 'end_date')::date as end_date,
    (fields ->> 'supplier_refund')::numeric as supplier_refund
from {{ source('raw', 'emr_records') }}
where group_code = 'COCAA'
