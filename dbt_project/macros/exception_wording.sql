{#- Pieces of an exception's detail that reads and interval data share. -#}

{% macro supplier_text(meter_point) -%}
    'supplier unit ' || {{ meter_point }}.supplier_unit
    || coalesce(' of ' || {{ meter_point }}.participant, ', which is not in the supplier units table')
{%- endmacro %}


{% macro serial_numbers_at(mprn) -%}
    coalesce((
        select string_agg(distinct installed.serial_number, ', ' order by installed.serial_number)
        from {{ ref('int_meters') }} as installed
        where installed.mprn = {{ mprn }}
    ), 'it has none')
{%- endmacro %}
