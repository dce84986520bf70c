select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    fields ->> 'obligation_period' as obligation_period,
    (fields ->> 'total_reserve')::numeric as total_reserve,
    (fields ->> 'supplier_reserve')::numeric as supplier_reserve,
    (fields ->> 'supplier_mwh')::numeric as supplier_mwh,
    (fields ->> 'total_mwh')::numeric as total_mwh,
    (fields ->> 'excluded_mwh')::numeric as excluded_mwh,
    (fields ->> 'total_excluded_mwh')::numeric as total_excluded_mwh,
    (fields ->> 'start_date')::date as start_date,
    (fields ->> 'end_date')::date as end_date
from {{ source('raw', 'emr_records') }}
where group_code = '58I'
