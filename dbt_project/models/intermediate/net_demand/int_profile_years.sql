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

profile_days as (
    select
        years.*,
        profiles.profile_date as local_date,
        profiles.interval_minutes,
        profiles.coefficients,
        count(*) over (
            partition by years.jurisdiction, years.load_profile, years.timeslot, years.profile_year
        ) as day_count
    from years
    inner join {{ ref('int_load_profiles') }} as profiles
        on
            years.jurisdiction = profiles.jurisdiction
            and years.load_profile = profiles.load_profile
            and years.profile_year = date_part('year', profiles.profile_date)
),

bands as materialized (
    {{ timeslot_quarter_hours('profile_days') }}
)

select
    profile_days.jurisdiction,
    profile_days.load_profile,
    profile_days.timeslot,
    profile_days.profile_year,
    sum({{ quarter_hour_coefficient('profile_days', 'bands.quarter_hour') }}) as coefficient_sum
from profile_days
inner join bands on profile_days.timeslot = bands.timeslot and profile_days.local_date = bands.local_date
where profile_days.day_count = date_part('doy', make_date(profile_days.profile_year, 12, 31))
group by profile_days.jurisdiction, profile_days.load_profile, profile_days.timeslot, profile_days.profile_year
