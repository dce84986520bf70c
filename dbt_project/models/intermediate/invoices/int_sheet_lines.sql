-- Every backing sheet in one shape. A vat line taxes the other lines that have its record_id.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_invoices_touched', 'slice_by': ['invoice_id']},
    indexes=[{'columns': ['invoice_id']}, {'columns': ['record_id']}, {'columns': ['account', 'period_end']}],
) }}

with lines as (
    select * from {{ ref('int_duos_lines') }}
    union all
    select * from {{ ref('int_tuos_lines') }}
    union all
    select * from {{ ref('int_ni_lines') }}
)

select
    lines.*,
    null::numeric as read_kwh,
    {{ invoice_columns() }}
from lines
inner join {{ ref('int_invoices_selected') }} as invoices on lines.invoice_id = invoices.invoice_id
