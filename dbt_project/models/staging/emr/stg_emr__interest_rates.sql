select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    (fields ->> 'effective_date')::date as effective_date,
    (fields ->> 'rate_percent')::numeric as rate_percent
from {{ source('raw', 'emr_records') }}
where group_code in ('67I', '85I')
