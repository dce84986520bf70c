-- A timeslot is all of its rows together. The macro in_time_band() says whether an interval falls in a row.
{{ config(materialized='incremental') }}

with sent as (
    select * from {{ ref('stg_reference__time_bands') }}
    union all
    select
        0 as file_id,
        null as line_number,
        timeslot,
        months,
        weekdays,
        from_time::time,
        to_time::time,
        clock,
        holiday,
        false as is_withdrawn
    from {{ ref('default_time_bands') }}
),

holidays as (
    select
        range_agg({{ days('valid_from', 'valid_to') }}) as holidays,
        datemultirange({{ days(first_day(), last_day()) }}) as all_days
    from {{ ref('int_holiday_periods') }}
)

select distinct
    latest.timeslot,
    split_part(latest.months, '-', 1)::integer as first_month,
    split_part(latest.months, '-', -1)::integer as last_month,
    split_part(latest.weekdays, '-', 1)::integer as first_weekday,
    split_part(latest.weekdays, '-', -1)::integer as last_weekday,
    latest.from_time,
    latest.to_time,
    case latest.clock when 'UTC' then 'UTC' else 'Europe/Dublin' end as time_zone,
    case latest.holiday
        when 'only' then holidays.holidays
        when 'except' then holidays.all_days - holidays.holidays
        else holidays.all_days
    end as applies_on
from {{ latest_file_wins('sent', 'timeslot') }}
cross join holidays
