-- The meter points that a new file names, and those whose supplier unit's own row changed.
with meter_points as not materialized (
    select * from {{ ref('stg_reference__meter_points') }}
)

select mprn
from meter_points
where file_id in (select added.file_id from {{ ref('int_files_added') }} as added)
union
select mprn
from meter_points
where {{ is_update() }} and supplier_unit in (
    select changes.supplier_unit from {{ changes(ref('int_supplier_units')) }}
)
