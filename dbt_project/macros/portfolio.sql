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


{#- Whether an exception is of a kind that a message's own statements, had they counted, could have cleared. -#}
{% macro is_about_the_portfolio(exception) -%}
    (
        {{ exception }} in (
            'not_supplied', 'unknown_meter', 'meter_not_installed', 'wrong_metering', 'wrong_tariff', 'wrong_profile'
        )
    )
{%- endmacro %}
