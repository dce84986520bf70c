-- No rule reads this view. It is here so that every group of a flow can be queried with its types.
select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    fields ->> 'month_id' as month_id,
    (fields ->> 'supplier_mwh')::numeric as supplier_mwh,
    (fields ->> 'total_mwh')::numeric as total_mwh
from {{ source('raw', 'emr_records') }}
where group_code in ('46L', '47L')
