{#- A serial number or profile code in upper case and without leading zeros, which is how they are compared. -#}
{% macro without_leading_zeros(code) -%}
    case when {{ code }} <> '' then coalesce(nullif(ltrim(upper({{ code }}), '0'), ''), '0') end
{%- endmacro %}


{#- An invoice's id. It is the same however often the invoice is sent, and in any database. -#}
{% macro invoice_id(scheme, sender, invoice_number) -%}
    md5({{ scheme }} || '|' || {{ sender }} || '|' || {{ invoice_number }})::uuid
{%- endmacro %}


{#-
    A line's id, from its invoice, its record's line number and its position in the record. Position 0 gives the
    record's own id. It starts with the invoice's id, so that an invoice's lines stay together in an index.
-#}
{% macro line_id(invoice_id, line_number, position) -%}
    encode(substr(uuid_send({{ invoice_id }}), 1, 10) || int4send({{ line_number }}) || int2send(({{ position }})::smallint), 'hex')::uuid
{%- endmacro %}


{#- Whether one line comes before another: by invoice date and number, then by line number. -#}
{% macro is_earlier(line, other) -%}
    ({{ line }}.invoice_order, {{ line }}.line_id) < ({{ other }}.invoice_order, {{ other }}.line_id)
{%- endmacro %}
