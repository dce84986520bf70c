{#- The target's schema names the marts being built. A snapshot works in schemas of its own, beside the live ones. -#}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ '' if target.schema == 'marts' else target.schema ~ '_' }}{{ custom_schema_name or 'staging' }}
{%- endmacro %}
