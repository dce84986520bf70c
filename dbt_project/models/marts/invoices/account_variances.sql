{{ config(meta={'slice': 'int_invoices_repriced', 'slice_by': ['invoice_id'], 'index_by': ['invoice_id']}) }}

select
    invoices.invoice_number,
    nullif(checks.account, '') as account,
    checks.check_name,
    string_agg(distinct checks.invoiced_value, '; ' order by checks.invoiced_value) as invoiced_value,
    string_agg(distinct checks.our_value, '; ' order by checks.our_value) as our_value,
    invoices.scheme,
    invoices.invoice_id
from {{ ref('int_line_checks') }} as checks
inner join {{ ref('int_invoices') }} as invoices on checks.invoice_id = invoices.invoice_id
where checks.invoice_id in (select repriced.invoice_id from {{ ref('int_invoices_repriced') }} as repriced)
group by invoices.invoice_id, invoices.scheme, invoices.invoice_number, checks.account, checks.check_name
