select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    (fields ->> 'default_amount')::numeric as default_amount,
    (fields ->> 'due_date')::date as due_date,
    fields ->> 'details' as details,
    fields ->> 'mutualisation_type' as mutualisation_type,
    (fields ->> 'supplier_mwh')::numeric as supplier_mwh,
    (fields ->> 'total_mwh')::numeric as total_mwh,
    (fields ->> 'excluded_mwh')::numeric as excluded_mwh,
    (fields ->> 'total_excluded_mwh')::numeric as total_excluded_mwh,
    (fields ->> 'start_date')::date as start_date,
    (fields ->> 'end_date')::date as end_date,
    (fields ->> 'amount')::numeric as amount
from {{ source('raw', 'emr_records') }}
where group_code = '65I'
