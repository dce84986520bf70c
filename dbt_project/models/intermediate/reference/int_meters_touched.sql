-- The meter points that a new meters file names.
select distinct mprn
from {{ ref('stg_reference__meters') }}
where file_id in (select added.file_id from {{ ref('int_files_added') }} as added)
