-- The days of each line in a closed set of lines that share reads. A credit for one of them serves the whole set.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_records_touched', 'slice_by': ['record_id']},
    indexes=[{'columns': ['record_id']}, {'columns': ['account']}],
) }}

select
    lines.line_id,
    lines.record_id,
    lines.read_set_id,
    invoices.scheme,
    lines.account,
    lines.period_start,
    lines.period_end
from {{ ref('int_lines_judged') }} as lines
inner join {{ ref('int_invoices') }} as invoices on lines.invoice_id = invoices.invoice_id
where lines.read_set_id is not null
