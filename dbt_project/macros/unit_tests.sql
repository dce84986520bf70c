{#- These change how dbt reads the rows of a unit test. No model uses them. -#}

{#- dbt asks information_schema, which calls every array's type ARRAY, and nothing can be cast to that. -#}
{% macro postgres__get_columns_for_unit_tests(relation) -%}
    {%- set query -%}
        select attname::text, format_type(atttypid, null) from pg_attribute
        where attrelid = to_regclass('{{ relation }}') and attnum > 0 and not attisdropped
        order by attnum
    {%- endset -%}
    {%- set columns = [] -%}
    {%- for name, data_type in run_query(query).rows -%}
        {%- do columns.append(api.Column(name, data_type)) -%}
    {%- endfor -%}
    {{ return(columns) }}
{%- endmacro %}


{#- Lets a test write the id 7 for the uuid 00000000-0000-0000-0000-000000000007. -#}
{% macro postgres__safe_cast(field, type) -%}
    {%- set digits = field | string | trim("'") -%}
    cast({{ "'" ~ digits.zfill(32) ~ "'" if type == 'uuid' and digits.isdigit() else field }} as {{ type }})
{%- endmacro %}


{#- dbt compares values as they are printed, so 30 would differ from 30.00. This drops the trailing zeros first. -#}
{% macro postgres__get_unit_test_sql(main_sql, expected_fixture_sql, expected_column_names) -%}
    select
        {% for column in expected_column_names -%}
            case jsonb_typeof(to_jsonb({{ column }}))
                when 'number' then trim_scale({{ column }}::text::numeric)::text else {{ column }}::text
            end as {{ column }},
        {% endfor -%}
        actual_or_expected
    from (
        {{ dbt.default__get_unit_test_sql(main_sql, expected_fixture_sql, expected_column_names) }}
    ) as both_sides
{%- endmacro %}
