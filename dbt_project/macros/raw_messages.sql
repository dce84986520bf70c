{#- '9.1' as {9,1,0}, so that versions compare as numbers. Null for what is no version. -#}
{% macro version_numbers(version) -%}
    case
        when ({{ version }}) ~ '^[0-9]{1,9}(\.[0-9]{1,9})*$'
            then (string_to_array(({{ version }}) || '.0.0', '.')::integer [])[1:3]
    end
{%- endmacro %}


{#- A row of a message's raw table as JSON, without its empty fields and the keys that loading gave it. -#}
{% macro fields_of(row) -%}
    (jsonb_strip_nulls(to_jsonb({{ row }})) - array['file_id', 'message_number'])
{%- endmacro %}


{#- As JSON, the meters that a row of a message's raw table calls new, retained or removed. -#}
{% macro meters_stated_by(row) -%}
    (
        select jsonb_agg({{ fields_of('meters') }} order by meters.line_number, meters.change, meters.serial_number)
        from {{ source('raw', 'portfolio_meters') }} as meters
        where meters.file_id = {{ row }}.file_id and meters.message_number = {{ row }}.message_number
    )
{%- endmacro %}
