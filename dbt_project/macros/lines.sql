{#- The columns that a line copies from its invoice. Since they are on the line, a change to one prices it again. -#}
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
