-- The sum of a profile's coefficients in a timeslot over a calendar year. Without the whole year there is no row.
{{ config(
    materialized='incremental',
    meta={
        'slice': 'int_profile_years_touched',
        'slice_by': ['jurisdiction', 'load_profile', 'timeslot', 'profile_year'],
    },
) }}

with years as (
    select * from {{ ref('int_profile_years_touched') }}
    intersect
    select * from {{ ref('int_profile_years_needed') }}
),

sums as (
    {{ profile_year_sums('years') }}
)

select * from sums
