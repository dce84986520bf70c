-- The days and statements whose net demand may have moved.
with statements as (
    select * from {{ ref('int_statements') }}
    where {{ is_update() }}
),

-- `latest` takes figures from the other statements.
others as (
    select
        settlement_date,
        statement
    from {{ changes(ref('int_statements')) }}
    union
    select
        settlement_date,
        statement
    from {{ changes(ref('int_operator_messages')) }}
    where statement is not null
    union
    select
        settlement_date,
        statement
    from {{ changes(ref('int_sem_determinants')) }}
),

interval_days as (
    select distinct
        settlement_date,
        known_from,
        known_to
    from {{ changes(ref('int_interval_totals')) }}
),

periods as (
    select
        from_date,
        to_date
    from {{ changes(ref('int_loss_factors')) }}
    union
    select
        profile_date,
        profile_date
    from {{ changes(ref('int_load_profiles')) }}
    union
    select
        profile_date,
        profile_date
    from {{ changes(ref('int_timeslot_profiles')) }}
    union
    select
        make_date(profile_year, 1, 1),
        make_date(profile_year, 12, 31)
    from {{ changes(ref('int_profile_years')) }}
    union
    select
        {{ first_day() }},
        {{ last_day() }}
    from {{ changes(ref('int_supplier_units')) }}
    union
    select
        {{ first_day() }},
        {{ last_day() }}
    from {{ changes(ref('int_time_bands')) }}
    where
        timeslot in (select losses.timeslot from {{ ref('int_loss_factors') }} as losses)
        or timeslot in (select needed.timeslot from {{ ref('int_profile_years_needed') }} as needed)
)

select * from others
union
select
    settlement_date,
    'latest'
from others
union
select
    settlement_date,
    statement
from {{ changes(ref('int_demand_totals')) }}
union
select
    statements.settlement_date,
    statements.statement
from statements
inner join interval_days
    on
        statements.settlement_date = interval_days.settlement_date
        and statements.known_on between interval_days.known_from and interval_days.known_to
union
select
    statements.settlement_date,
    statements.statement
from statements
inner join periods on statements.settlement_date between periods.from_date and periods.to_date
