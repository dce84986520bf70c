{#- The same in any warehouse that loads the file. Of two messages with one stamp, the higher id counts as later. -#}
{% macro message_id(sha256, message_number) -%}
    (left({{ sha256 }}, 24) || lpad(to_hex({{ message_number }}), 8, '0'))::uuid
{%- endmacro %}


{#- The days in a multirange. -#}
{% macro day_count(days) -%}
    (select coalesce(sum(upper(stretch) - lower(stretch)), 0) from unnest({{ days }}) as stretch)
{%- endmacro %}


{#- "2023-10-03, 2023-10-13 to 2023-10-15" -#}
{% macro days_text(days) -%}
    (
        select string_agg(concat_ws(' to ', lower(stretch), nullif(upper(stretch) - 1, lower(stretch))), ', ' order by stretch)
        from unnest({{ days }}) as stretch
    )
{%- endmacro %}


{#- A read fails a check when more days are wrong than the threshold, or all are. A check without days just fails. -#}
{% macro fails_check(wrong_days, checked_days) -%}
    (
        {{ wrong_days }} is null
        or {{ day_count(wrong_days) }} > (select build.static_data_threshold from {{ ref('stg_ops__build') }} as build)
        or (not isempty({{ wrong_days }}) and {{ wrong_days }} = {{ checked_days }})
    )
{%- endmacro %}
