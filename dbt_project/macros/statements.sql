{#- Orders statements from the first to the newest. A name of the user's own comes after the revisions. -#}
{% macro statement_rank(statement) -%}
    case
        when {{ statement }} = 'indicative' then 1
        when {{ statement }} = 'initial' then 2
        when {{ statement }} = 'latest' then 10000
        when {{ statement }} ~ '^revision_[0-9]{1,3}$' then 2 + substr({{ statement }}, 10)::integer
        else 5000
    end
{%- endmacro %}


{#- statement_rank() for a row with a statement and a settlement_date. The calendar's rank for that day wins. -#}
{% macro statement_rank_on_day(row) -%}
    coalesce((
        select calendar.run_rank from {{ ref('int_statements') }} as calendar
        where calendar.settlement_date = {{ row }}.settlement_date and calendar.statement = {{ row }}.statement
    ), {{ statement_rank(row ~ '.statement') }})::integer
{%- endmacro %}


{#- The half-hour's number in its local day, from 1. -#}
{% macro period_of(moment) -%}
    (date_part('epoch', {{ moment }} - {{ local_midnight(local_date(moment)) }})::integer / 1800 + 1)
{%- endmacro %}


{#- The rows of a half-hourly table that are on the days of a slice, with their settlement_date. -#}
{% macro on_days(rows, slice) -%}
    select
        sent.*,
        slice.settlement_date
    from {{ slice }} as slice
    inner join {{ rows }} as sent
        on
            sent.interval_start >= {{ local_midnight('slice.settlement_date') }}
            and sent.interval_start < {{ local_midnight('slice.settlement_date + 1') }}
{%- endmacro %}


{#- A sum that is null if any of its parts is null. -#}
{% macro whole_sum(part) -%}
    case when count({{ part }}) = count(*) then sum({{ part }}) end
{%- endmacro %}


{#- The amounts and volumes of the statement and of its three checks, summed. -#}
{% macro sem_sums() -%}
    {%- for figure in [
        'statement_amount', 'pir_amount', 'operator_amount', 'internal_amount', 'pir_mwh', 'operator_mwh', 'internal_mwh',
        'internal_low_amount', 'internal_high_amount', 'confirmed_amount', 'finding_amount', 'query_amount',
    ] %}
    {{ whole_sum(figure) }} as {{ figure }},
    {%- endfor %}
    sum(finding_count)::bigint as finding_count,
    bool_and(is_ours_complete is true) as is_ours_complete,
    case when bool_and(internal_status = 'ok') and count(internal_status) = count(*) then 'ok' else 'partial' end as internal_status
{%- endmacro %}


{#-
    The columns that compare each of the three checks (the PIR's, the meter operator's and ours) with the statement.
    Amounts are compared with the statement's amount, and volumes with the PIR's volume. Our own figure is compared only
    when it is complete.
-#}
{% macro sem_comparisons() -%}
    internal_status,
    statement_amount,
    {%- for side in ['pir', 'operator', 'internal'] %}
    {%- set if_known = "case when internal_status = 'ok' then %s end" if side == 'internal' else '%s' %}
    {{ side }}_amount,
    {{ if_known % (side ~ '_amount - statement_amount') }} as {{ side }}_difference,
    {{ if_known % percent(side ~ '_amount - statement_amount', 'statement_amount') }} as {{ side }}_percent,
    {{ side }}_mwh
    {%- if side != 'pir' %},
    {{ if_known % (side ~ '_mwh - pir_mwh') }} as {{ side }}_mwh_difference,
    {{ if_known % percent(side ~ '_mwh - pir_mwh', 'pir_mwh') }} as {{ side }}_mwh_percent
    {%- endif %}{{ ',' if not loop.last }}
    {%- endfor %}
{%- endmacro %}
