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


{#-
    Whether an exception comes from comparing a message with the portfolio. What the message itself says about the meter
    point could have cleared such an exception, had the message counted.
-#}
{% macro is_about_the_portfolio(exception) -%}
    (
        {{ exception }} in (
            'not_supplied', 'unknown_meter', 'meter_not_installed', 'wrong_metering', 'wrong_tariff', 'wrong_profile'
        )
    )
{%- endmacro %}
