{#-
    Whether a timeslot is in the seed daily_timeslots. Such a timeslot gives each day the same share of the year as the
    whole profile does.
-#}
{% macro is_daily_timeslot(timeslot) -%}
    ({{ timeslot }} like any(array(select timeslot_pattern from {{ ref('daily_timeslots') }})))
{%- endmacro %}


{#-
    The sum of a profile's coefficients in a timeslot's band, for each jurisdiction, load_profile, timeslot and
    profile_year of `years`. There is no row without the whole year, nor for a timeslot that needs no such sum.
-#}
{% macro profile_year_sums(years) -%}
    with profile_days as (
        select
            wanted.*,
            profiles.profile_date as local_date,
            profiles.interval_minutes,
            profiles.coefficients,
            count(*) over (
                partition by wanted.jurisdiction, wanted.load_profile, wanted.timeslot, wanted.profile_year
            ) as day_count
        from {{ years }} as wanted
        inner join {{ ref('int_load_profiles') }} as profiles
            on
                wanted.jurisdiction = profiles.jurisdiction
                and wanted.load_profile = profiles.load_profile
                and wanted.profile_year = date_part('year', profiles.profile_date)
        where wanted.timeslot <> '24H' and not {{ is_daily_timeslot('wanted.timeslot') }}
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
{%- endmacro %}


{#-
    How a year's usage is spread over each jurisdiction, load_profile, timeslot and local_date of `wanted_days`, whose
    other columns are kept. A quarter-hour's share of the year is its element of `weights`, over `divisor`. Either is
    null where the share is unknown. `year_sums` has the rows of profile_year_sums(). The first rule that fits applies:

    1. A curve that is published for the timeslot itself is used as it is.
    2. 24H takes the whole profile's coefficients as published.
    3. A daily timeslot takes the sum of the day's coefficients, and spreads it over its band in proportion to them.
    4. Any other takes the coefficients in its band, divided by their sum over the calendar year.
-#}
{% macro profile_weights(wanted_days, year_sums) -%}
    with banded_days as (
        select timeslot, local_date from {{ wanted_days }} where timeslot <> '24H'
    ),

    bands as materialized (
        select timeslot, local_date, array_agg(quarter_hour) as quarter_hours
        from ({{ timeslot_quarter_hours('banded_days') }}) as banded
        group by timeslot, local_date
    ),

    curves as materialized (
        select
            wanted.*,
            case
                when own.coefficients is not null or wanted.timeslot = '24H' then 'as_published'
                when {{ is_daily_timeslot('wanted.timeslot') }} then 'daily'
                else 'yearly'
            end as spread,
            coalesce(own.coefficients, whole.coefficients) as coefficients,
            coalesce(own.interval_minutes, whole.interval_minutes) as interval_minutes,
            bands.quarter_hours as band,
            sums.coefficient_sum as year_sum
        from {{ wanted_days }} as wanted
        left join {{ ref('int_timeslot_profiles') }} as own
            on
                wanted.jurisdiction = own.jurisdiction
                and wanted.load_profile = own.load_profile
                and wanted.timeslot = own.timeslot
                and wanted.local_date = own.profile_date
        left join {{ ref('int_load_profiles') }} as whole
            on
                wanted.jurisdiction = whole.jurisdiction
                and wanted.load_profile = whole.load_profile
                and wanted.local_date = whole.profile_date
        left join bands on wanted.timeslot = bands.timeslot and wanted.local_date = bands.local_date
        left join {{ year_sums }} as sums
            on
                wanted.jurisdiction = sums.jurisdiction
                and wanted.load_profile = sums.load_profile
                and wanted.timeslot = sums.timeslot
                and sums.profile_year = date_part('year', wanted.local_date)
    )

    select
        curves.*,
        weighed.weights,
        case curves.spread when 'daily' then weighed.band_sum when 'yearly' then curves.year_sum else 1 end as divisor
    from curves
    cross join lateral (
        select
            array_agg(in_band * case curves.spread when 'daily' then day_sum else 1 end order by quarter_hour) as weights,
            sum(in_band) as band_sum
        from (
            select
                quarter_hour,
                coefficient * case when curves.spread = 'as_published' or quarter_hour = any(curves.band) then 1 else 0 end as in_band,
                sum(coefficient) over () as day_sum
            from (
                -- Joining to an empty array unpacks a stored one once, and not for each quarter-hour.
                select curves.coefficients || '{}' as coefficients, curves.interval_minutes
                where curves.coefficients is not null
                offset 0
            ) as unpacked
            cross join generate_series(1, 2 * {{ half_hours_in('curves.local_date') }}) as quarter_hour
            cross join lateral (select {{ quarter_hour_coefficient('unpacked', 'quarter_hour') }} as coefficient) as published
        ) as quarter_hours
    ) as weighed
{%- endmacro %}
