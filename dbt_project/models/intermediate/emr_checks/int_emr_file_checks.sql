-- The checks that need nothing but the invoice's own file, so each invoice is checked only when it arrives or changes.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_emr_invoices_touched', 'slice_by': ['invoice_id'], 'notes_changes': false},
) }}

with made as (
    select * from {{ ref('int_emr_demand_checks') }}
    union all
    select * from {{ ref('int_emr_period_checks') }}
    union all
    select * from {{ ref('int_emr_payment_checks') }}
)

{{ tally_checks('made') }}
