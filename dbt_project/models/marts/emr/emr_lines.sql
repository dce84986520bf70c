with invoices as (
    select * from {{ ref('int_emr_invoices') }}
)

select
    lines.scheme,
    invoices.invoice_number,
    invoices.invoice_date,
    lines.line_number,
    lines.party_id,
    lines.charge,
    lines.settlement_code,
    lines.period_start,
    lines.period_end,
    lines.stated_gross,
    lines.own_gross,
    lines.our_gross,
    lines.billed_before,
    lines.invoiced_amount,
    lines.shadow_amount,
    lines.variance,
    lines.cause,
    lines.next_invoice_id is not null as is_cancelled,
    lines.working,
    lines.missing_runs,
    errors.invoice_number as error_invoice_number,
    errors.invoice_date + build.dispute_days as dispute_by,
    lines.line_id,
    lines.is_confirmed,
    lines.confirmed_by
from {{ ref('int_emr_lines') }} as lines
cross join {{ ref('stg_ops__build') }} as build
inner join invoices on lines.invoice_id = invoices.invoice_id
left join invoices as errors on lines.error_invoice_id = errors.invoice_id
