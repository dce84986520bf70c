-- A replay prices only the invoices of its jurisdiction that have a line in its dates. It takes each of those whole,
-- so that its totals are right. Any other build leaves nothing out.
{{ config(materialized='ephemeral') }}

with periods as (
    select
        invoice_id,
        period_start,
        period_end
    from {{ ref('int_invoice_lines') }}
    union all
    select
        invoice_id,
        period_start,
        period_end
    from {{ ref('int_emr_lines') }}
)

select invoices.invoice_id
from {{ ref('int_invoices') }} as invoices
cross join {{ ref('stg_ops__build') }} as build
where
    invoices.jurisdiction <> build.jurisdiction
    or (
        (build.from_date, build.to_date) <> ({{ first_day() }}, {{ last_day() }})
        and not exists (
            select 1 from periods as lines
            where
                lines.invoice_id = invoices.invoice_id
                and lines.period_end >= build.from_date
                and lines.period_start <= build.to_date
        )
    )
