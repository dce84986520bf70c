-- The meter points whose usage factors must be checked again: their reads have changed, or a profile or a time band
-- that those rest on. One day of a profile may change its sum over the year, so it reaches that year's reads.
with profile_years as (
    select
        jurisdiction,
        load_profile,
        date_part('year', profile_date) as profile_year
    from {{ changes(ref('int_load_profiles')) }}
    where {{ is_update() }}
    union
    select
        jurisdiction,
        load_profile,
        date_part('year', profile_date)
    from {{ changes(ref('int_timeslot_profiles')) }}
    where {{ is_update() }}
),

timeslots as (
    select timeslot from {{ changes(ref('int_time_bands')) }}
    where {{ is_update() }}
)

select mprn from {{ changes(ref('int_factor_reads')) }}
union
select reads.mprn
from {{ ref('int_factor_reads') }} as reads
inner join profile_years
    on
        reads.jurisdiction = profile_years.jurisdiction
        and reads.load_profile = profile_years.load_profile
        and profile_years.profile_year between date_part('year', reads.from_date) and date_part('year', reads.to_date)
where exists (select changed.profile_year from profile_years as changed)
union
select mprn from {{ ref('int_factor_reads') }}
where exists (select 1 from timeslots) and timeslot in (select timeslots.timeslot from timeslots)
