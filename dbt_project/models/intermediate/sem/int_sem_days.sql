-- A statement's billed half-hours and their checks, summed for each component and day.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_sem_days_touched', 'slice_by': ['settlement_date'], 'notes_changes': false},
    indexes=[{'columns': ['settlement_date']}],
) }}

select
    supplier_unit,
    participant,
    statement,
    component,
    settlement_date,
    invoice_period,
    currency,
    is_newest,
    count(*) as period_count,
    sum(differing_amount) as differing_amount,
    count(*) filter (where differing_amount <> 0) as differing_count,
    {% for reason in ['no_price', 'no_volume', 'market_volume_only', 'within_bounds'] %}
    sum(unchecked_amount) filter (where unchecked_reason = '{{ reason }}') as {{ reason }}_amount,
    count(*) filter (where unchecked_reason = '{{ reason }}') as {{ reason }}_count,
    {% endfor %}
    sum(doubted_amount) as doubted_amount,
    count(*) filter (where doubted_amount <> 0) as doubted_count,
    {{ sem_sums() }}
from {{ ref('int_sem_amounts_judged') }}
group by supplier_unit, participant, statement, component, settlement_date, invoice_period, currency, is_newest
