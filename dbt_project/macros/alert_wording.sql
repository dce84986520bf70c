{#- An aggregate that names a group's first five members: "a, b, c, d, e and 7 more". -#}
{% macro first_few(member) -%}
    concat(
        array_to_string((array_agg({{ member }} order by {{ member }}))[1:5], ', '),
        case when count(*) > 5 then ' and ' || count(*) - 5 || ' more' end
    )
{%- endmacro %}
