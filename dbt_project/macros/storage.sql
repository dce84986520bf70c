{#- A crash empties an unlogged table. A slice can afford that, and history cannot. -#}
{% macro postgres__create_table_as(temporary, relation, sql) -%}
    {{ config.get('sql_header', '') }}
    create {{ 'temporary' if temporary else 'unlogged' if config.get('materialized') == 'table' }} table {{ relation }}
    {% if config.get('contract').enforced -%}
        {{ get_assert_columns_equivalent(sql) }}
        {{ get_table_columns_and_constraints() }};
        insert into {{ relation }} ({{ adapter.dispatch('get_column_names', 'dbt')() }}) ({{ get_select_subquery(sql) }});
    {%- else -%}
        as ({{ sql }}
        );
    {%- endif %}
{%- endmacro %}
