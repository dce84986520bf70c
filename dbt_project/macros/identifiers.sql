{#- Serial numbers and profile codes compare without leading zeros. -#}
{% macro without_leading_zeros(code) -%}
    case when {{ code }} <> '' then coalesce(nullif(ltrim(upper({{ code }}), '0'), ''), '0') end
{%- endmacro %}


{#- The same for an invoice however often it is sent, and in whichever warehouse. -#}
{% macro invoice_id(scheme, sender, invoice_number) -%}
    md5({{ scheme }} || '|' || {{ sender }} || '|' || {{ invoice_number }})::uuid
{%- endmacro %}


{#- Starts with the invoice's id, so that an invoice's lines stay together in an index. Position 0 is a record's id. -#}
{% macro line_id(invoice_id, line_number, position) -%}
    encode(substr(uuid_send({{ invoice_id }}), 1, 10) || int4send({{ line_number }}) || int2send(({{ position }})::smallint), 'hex')::uuid
{%- endmacro %}


{#- Whether one line comes before another: by invoice date and number, then by line number. -#}
{% macro is_earlier(line, other) -%}
    ({{ line }}.invoice_order, {{ line }}.line_id) < ({{ other }}.invoice_order, {{ other }}.line_id)
{%- endmacro %}
