-- What an invoice's totals need of every line, kept so that pricing one record again does not price them all.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_records_touched', 'slice_by': ['record_id'], 'notes_changes': false},
    indexes=[{'columns': ['record_id']}, {'columns': ['invoice_id']}],
) }}

select
    record_id,
    invoice_id,
    account,
    tariff,
    charge,
    timeslot,
    state,
    is_rebill,
    is_cancelled,
    period_start,
    period_end,
    invoiced_quantity,
    invoiced_amount,
    shadow_quantity,
    shadow_amount,
    variance,
    tariff_variance,
    cause,
    statement
from {{ ref('int_lines_judged') }}
where origin <> 'estimate'
