-- The years of each profile that have demand in a timeslot of less than the whole day.
{{ config(materialized='incremental') }}

select distinct
    units.jurisdiction,
    totals.load_profile,
    totals.timeslot,
    date_part('year', totals.settlement_date)::integer as profile_year
from {{ ref('int_demand_totals') }} as totals
inner join {{ ref('int_supplier_units') }} as units on totals.supplier_unit = units.supplier_unit
where totals.timeslot not in ('', '24H') and totals.load_profile is not null
