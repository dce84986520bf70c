{{ config(materialized='view') }}

select
    files.file_name,
    faults.line_number,
    faults.raw_table as reference_table,
    faults.row_key,
    faults.fault,
    faults.detail,
    faults.file_id
from {{ source('ops', 'reference_faults') }} as faults
inner join {{ ref('files') }} as files on faults.file_id = files.file_id
