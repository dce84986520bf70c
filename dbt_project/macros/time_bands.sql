{#- Whether a value is in a range that includes both ends and may wrap, as November to February does. -#}
{% macro in_cycle(value, first, last) -%}
    case
        when {{ first }} <= {{ last }} then {{ value }} between {{ first }} and {{ last }}
        else {{ value }} >= {{ first }} or {{ value }} <= {{ last }}
    end
{%- endmacro %}


{#- Whether the interval that starts at `moment` is in a row of int_time_bands. -#}
{% macro in_time_band(band, moment) -%}
    {%- set day = local_date(moment) -%}
    {%- set clock_time = '(' ~ moment ~ ' at time zone ' ~ band ~ '.time_zone)::time' -%}
    (
        {{ in_cycle("date_part('month', " ~ day ~ ')', band ~ '.first_month', band ~ '.last_month') }}
        and {{ in_cycle("date_part('isodow', " ~ day ~ ')', band ~ '.first_weekday', band ~ '.last_weekday') }}
        and case
            when {{ band }}.from_time < {{ band }}.to_time
                then {{ clock_time }} >= {{ band }}.from_time and {{ clock_time }} < {{ band }}.to_time
            else {{ clock_time }} >= {{ band }}.from_time or {{ clock_time }} < {{ band }}.to_time
        end
        and {{ band }}.applies_on @> {{ day }}
    )
{%- endmacro %}


{#- The quarter-hours, from 1 at local midnight, in each timeslot and local_date of `pairs`. A blank timeslot has all. -#}
{% macro timeslot_quarter_hours(pairs) -%}
    select wanted.timeslot, wanted.local_date, slots.quarter_hour
    from (select distinct timeslot, local_date from {{ pairs }}) as wanted
    cross join lateral generate_series(1, 2 * {{ half_hours_in('wanted.local_date') }}) as slots (quarter_hour)
    cross join lateral unnest(array[{{ interval_start('wanted.local_date', 'slots.quarter_hour', 15) }}]) as slot (starts_at)
    where wanted.timeslot = '' or exists (
        select 1 from {{ ref('int_time_bands') }} as band_rows
        where band_rows.timeslot = wanted.timeslot and {{ in_time_band('band_rows', 'slot.starts_at') }}
    )
{%- endmacro %}
