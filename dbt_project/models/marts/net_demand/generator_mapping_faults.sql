{{ config(materialized='view') }}

with meters as (
    select
        mprn,
        generator_id,
        {{ days('valid_from', 'valid_to') }} as installed_days
    from {{ ref('meters') }}
    where generator_id is not null
),

supplied as (
    select
        meters.mprn,
        meters.generator_id,
        meter_points.supplier_unit,
        meters.installed_days * {{ days('meter_points.valid_from', 'meter_points.valid_to') }} as supplied_days
    from meters
    inner join {{ ref('meter_points') }} as meter_points on meters.mprn = meter_points.mprn
    where meter_points.is_supplied
)

select
    meters.generator_id,
    meters.mprn,
    'several_generators' as fault
from meters
inner join meters as others
    on
        meters.mprn = others.mprn
        and meters.generator_id <> others.generator_id
        and meters.installed_days && others.installed_days
union
select
    supplied.generator_id,
    supplied.mprn,
    'several_supplier_units'
from supplied
inner join supplied as others
    on
        supplied.generator_id = others.generator_id
        and supplied.supplier_unit <> others.supplier_unit
        and supplied.supplied_days && others.supplied_days
