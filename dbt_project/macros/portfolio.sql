{#- The columns of a typed meter point row. -#}
{% macro typed_columns() -%}
    {{ return([
        'status', 'site_name', 'jurisdiction', 'supplier_unit', 'metering', 'duos_tariff', 'tuos_tariff',
        'load_profile', 'loss_factor_code', 'mic_kva',
    ]) }}
{%- endmacro %}


{#- A column's value as text, in which an MIC of 12.0 is the same as one of 12. -#}
{% macro value_text(row, column) -%}
    {%- if column.endswith('_kva') -%} trim_scale({{ row }}.{{ column }})::text
    {%- else -%} {{ row }}.{{ column }}::text
    {%- endif -%}
{%- endmacro %}
