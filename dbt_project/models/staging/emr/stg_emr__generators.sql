select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    fields ->> 'cfd_id' as cfd_id,
    (fields ->> 'net_payment')::numeric as net_payment,
    (fields ->> 'compensatory_interest')::numeric as compensatory_interest
from {{ source('raw', 'emr_records') }}
where group_code = '63I'
