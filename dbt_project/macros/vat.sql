{#- What a line adds to its VAT line's quantity. -#}
{% macro taxable_amount(status) -%}
    case
        when is_cancelled or ({{ status }} = 'ok') is not true then coalesce(invoiced_amount, shadow_amount)
        else shadow_amount
    end
{%- endmacro %}
