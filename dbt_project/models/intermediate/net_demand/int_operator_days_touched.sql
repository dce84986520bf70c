-- The days whose aggregated messages are new, or whose supplier unit or statements changed.
select settlement_date from {{ source('raw', 'aggregates') }}
where file_id in (select added.file_id from {{ ref('int_files_added') }} as added)
union
select settlement_date from {{ ref('stg_messages__aggregates') }}
where supplier_unit in (select changes.supplier_unit from {{ changes(ref('int_supplier_units')) }})
union
select settlement_date from {{ changes(ref('int_statements')) }}
