-- The days whose aggregated messages are new, or whose supplier unit or statements changed.
with aggregates as not materialized (
    select * from {{ ref('stg_messages__aggregates') }}
)

select settlement_date from aggregates
where file_id in (select added.file_id from {{ ref('int_files_added') }} as added)
union
select settlement_date from aggregates
where supplier_unit in (select changes.supplier_unit from {{ changes(ref('int_supplier_units')) }})
union
select settlement_date from {{ changes(ref('int_statements')) }}
