-- The checks that need nothing but the file, and so are made once.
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
