{#-
    A finding's id, from a list of the SQL values that say what it is about. Never give an amount, a build or a file's
    id, because the id must be the same in every build and every database.
-#}
{% macro finding_id(subject) -%}
    md5(concat_ws('|', {{ subject | join(', ') }}))::uuid
{%- endmacro %}


{#- The columns that every model of findings gives. The mart `findings` describes them. -#}
{% macro finding_columns() -%}
    finding_id, scheme, sender, participant, invoice_number, invoice_date, line_number::integer, account,
    period_start, period_end, charge, timeslot, statement, period::integer, kind, cause, certainty, currency,
    net_amount::numeric, vat_amount::numeric, billed_amount::numeric, our_amount::numeric, working,
    line_id::uuid, record_id::uuid, invoice_id::uuid
{%- endmacro %}


{#-
    The columns that every model of the parts of positions gives. `part` is 'stated', 'confirmed', or the reason why an
    amount is unconfirmed, and only a reason has a `remedy` and a `line_count`. Every invoice has a 'stated' row.
-#}
{% macro position_part_columns() -%}
    invoice_id, scheme, sender, participant, invoice_number, invoice_date, period_start, period_end, currency,
    is_vat_stated, part, remedy, line_count::bigint, amount::numeric
{%- endmacro %}


{#- The month in which a finding or an invoice is reported. -#}
{% macro reporting_month(period_end, invoice_date) -%}
    date_trunc('month', coalesce({{ period_end }}, {{ invoice_date }})::timestamp)::date
{%- endmacro %}
