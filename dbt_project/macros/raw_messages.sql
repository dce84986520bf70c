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
