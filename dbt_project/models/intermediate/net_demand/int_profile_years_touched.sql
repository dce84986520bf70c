-- The profile years to add up again: those newly or no longer needed, and those whose profile or time band changed.
select
    jurisdiction,
    load_profile,
    timeslot,
    profile_year
from {{ changes(ref('int_profile_years_needed')) }}
union
select * from {{ ref('int_profile_years_needed') }}
where
    {{ is_update() }}
    and (
        timeslot in (select changes.timeslot from {{ changes(ref('int_time_bands')) }})
        or load_profile in (select changes.load_profile from {{ changes(ref('int_load_profiles')) }})
    )
