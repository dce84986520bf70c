-- The meter points that a new meters file names, and those whose own rows or messages may have changed.
select mprn
from {{ source('raw', 'meters') }}
where file_id in (select added.file_id from {{ ref('int_files_added') }} as added)
union
select mprn from {{ ref('int_meter_points_touched') }}
