{#- Joins a raw channel to a row that points at it. The MPRN and date pick the partition and the index. -#}
{% macro is_channel(channel, pointer) -%}
    {{ channel }}.mprn = {{ pointer }}.mprn
    and {{ channel }}.read_date = {{ pointer }}.read_date
    and ({{ channel }}.file_id << 32) + {{ channel }}.channel_number = ({{ pointer }}.file_id << 32) + {{ pointer }}.channel_number
{%- endmacro %}


{#- A raw channel's values, in whichever of its two columns they are. -#}
{% macro watts_of(channel) -%}
    coalesce({{ channel }}.watts, {{ channel }}.small_watts::integer [])
{%- endmacro %}


{% macro expected_count(channel) -%}
    coalesce(cardinality({{ channel }}.watts), cardinality({{ channel }}.small_watts))
{%- endmacro %}


{#- One interval's status. `statuses` is either one code for the whole day, or a code for each interval. -#}
{% macro interval_status(statuses, interval_number) -%}
    nullif(case when {{ statuses }} like '% %' then split_part({{ statuses }}, ' ', {{ interval_number }}) else {{ statuses }} end, '-')
{%- endmacro %}


{#- An interval's kWh, from its mean watts and its length. It also gives kVArh from VAr. -#}
{% macro kwh(watts, minutes) -%}
    (({{ watts }}) * 0.00025 * ({{ minutes }} / 15))
{%- endmacro %}


{#- The power in a quarter-hour of the day, whether the array holds quarter-hours or half-hours. -#}
{% macro watts_in_quarter_hour(channel, quarter_hour) -%}
    {{ channel }}.watts[({{ quarter_hour }} - 1) * 15 / {{ channel }}.interval_minutes + 1]
{%- endmacro %}


{#- A load profile's coefficient for a quarter-hour. A half-hourly one is split evenly. -#}
{% macro quarter_hour_coefficient(profile, quarter_hour) -%}
    (
        {{ profile }}.coefficients[({{ quarter_hour }} - 1) * 15 / {{ profile }}.interval_minutes + 1]
        * case {{ profile }}.interval_minutes when 30 then 0.5 else 1 end
    )
{%- endmacro %}
