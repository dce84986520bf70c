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
    count(*) as period_count,
    {{ sem_sums() }}
from {{ ref('int_sem_amounts_checked') }}
where statement_amount is not null
group by supplier_unit, participant, statement, component, settlement_date, invoice_period, currency
