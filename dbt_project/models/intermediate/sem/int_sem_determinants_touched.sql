-- The days that a new file of SEM determinants covers.
select distinct {{ local_date('interval_start') }} as settlement_date
from {{ source('raw', 'sem_determinants') }}
where file_id in (select added.file_id from {{ ref('int_files_added') }} as added)
