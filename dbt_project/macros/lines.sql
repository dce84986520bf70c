{#- What each of `lines` takes from its row of `invoices`, so that a change to any of it prices the line again. -#}
{% macro invoice_columns() -%}
    lower(lines.charge) as charge_code,
    invoices.file_id,
    invoices.origin,
    invoices.scheme,
    invoices.invoice_date,
    invoices.invoice_order,
    invoices.participant,
    case when lines.account_kind = 'supplier_unit' then invoices.statement end as statement
{%- endmacro %}
