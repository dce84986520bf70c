{#-
    The largest difference between two SEM amounts that is only rounding: the tolerance, and the price of one kWh,
    because the market and the meter operator round a half-hour's volume to that. A sum of amounts has no price.
-#}
{% macro sem_allowance(price=0) -%}
    ((select build.tolerance from {{ ref('stg_ops__build') }} as build) + abs({{ price }}) * 0.001)
{%- endmacro %}


{#- A difference between SEM amounts, or 0 if it is unknown or only rounding. -#}
{% macro sem_difference(difference, price=0) -%}
    case when abs({{ difference }}) > {{ sem_allowance(price) }} then {{ difference }} else 0.00 end
{%- endmacro %}


{#- The columns that follow sem_comparisons(): the same differences with an overcharge positive, and the verdict. -#}
{% macro sem_verdicts() -%}
    {%- for side in ['pir', 'operator', 'internal'] %}
    {%- set if_known = 'case when is_ours_complete then %s end' if side == 'internal' else '%s' %}
    {%- set overcharge, excess = 'statement_amount - ' ~ side ~ '_amount', 'pir_mwh - ' ~ side ~ '_mwh' %}
    {{ if_known % overcharge }} as {{ side }}_overcharge_amount,
    {{ if_known % percent(overcharge, 'abs(statement_amount)') }} as {{ side }}_overcharge_percent,
    {%- if side != 'pir' %}
    {{ if_known % excess }} as {{ side }}_excess_mwh,
    {{ if_known % percent(excess, 'abs(pir_mwh)') }} as {{ side }}_excess_percent,
    {%- endif %}
    {%- endfor %}
    internal_low_amount,
    internal_high_amount,
    confirmed_amount,
    finding_amount,
    statement_amount - confirmed_amount - finding_amount as unconfirmed_amount,
    query_amount,
    finding_count
{%- endmacro %}


{#- An amount for a sentence, as in -€1,234.50. -#}
{% macro sem_money(amount, currency='currency') -%}
    concat(
        case when {{ amount }} < 0 then '-' end,
        case {{ currency }} when 'GBP' then '£' else '€' end,
        to_char(abs({{ amount }}), 'FM999,999,999,999,990.00')
    )
{%- endmacro %}


{#- Whether one row of int_sem_invoices came before another, and billed the same thing on any of its days. -#}
{% macro is_earlier_sem_invoice(earlier, later) -%}
    ({{ earlier }}.participant, {{ earlier }}.component, {{ earlier }}.currency)
    = ({{ later }}.participant, {{ later }}.component, {{ later }}.currency)
    and {{ earlier }}.invoice_order < {{ later }}.invoice_order
    and {{ earlier }}.period_start <= {{ later }}.period_end
    and {{ earlier }}.period_end >= {{ later }}.period_start
{%- endmacro %}
