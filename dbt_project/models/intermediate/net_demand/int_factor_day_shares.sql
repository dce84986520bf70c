-- Our share of the year on each day that this build's checks need, before losses. A day whose share is unknown has no
-- row. Subtracting the running share at a read's first day from that at its last gives the read's share, and the
-- running count of days shows in the same way whether a day is missing.
with needed as (
    select
        jurisdiction,
        load_profile,
        timeslot,
        range_agg({{ days('from_date', 'to_date') }}) as read_days
    from {{ ref('int_factor_reads_selected') }}
    group by jurisdiction, load_profile, timeslot
),

published as (
    select
        jurisdiction,
        load_profile,
        profile_date
    from {{ ref('int_load_profiles') }}
    union all
    select
        jurisdiction,
        load_profile,
        profile_date
    from {{ ref('int_timeslot_profiles') }}
),

needed_days as (
    select distinct
        needed.jurisdiction,
        needed.load_profile,
        needed.timeslot,
        published.profile_date as local_date
    from needed
    inner join published
        on
            needed.jurisdiction = published.jurisdiction
            and needed.load_profile = published.load_profile
            and needed.read_days @> published.profile_date
),

years as (
    select distinct
        jurisdiction,
        load_profile,
        timeslot,
        date_part('year', local_date)::integer as profile_year
    from needed_days
),

year_sums as materialized (
    {{ profile_year_sums('years') }}
),

weighed as (
    {{ profile_weights('needed_days', 'year_sums') }}
),

shares as materialized (
    select
        jurisdiction,
        load_profile,
        timeslot,
        local_date,
        {{ divide('(select sum(weight) from unnest(weights) as weight)', 'divisor') }} as day_share
    from weighed
)

select
    *,
    sum(day_share) over so_far as running_share,
    count(*) over so_far as running_day_count
from shares
where day_share is not null
window so_far as (partition by jurisdiction, load_profile, timeslot order by local_date)
