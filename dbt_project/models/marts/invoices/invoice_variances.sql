{{ config(meta={
    'slice': 'int_records_touched',
    'slice_by': ['record_id'],
    'index_by': [
        'record_id', 'line_id', 'invoice_number, line_number', 'account', 'cause',
        'invoice_id, line_number', 'invoice_id, account',
    ],
}) }}

with invoices as (
    select * from {{ ref('int_invoices') }}
)

select
    invoices.scheme,
    invoices.invoice_number,
    lines.line_number,
    nullif(lines.account, '') as account,
    nullif(lines.serial_number, '') as serial_number,
    nullif(lines.tariff, '') as tariff,
    lines.charge,
    nullif(lines.timeslot, '') as timeslot,
    lines.state,
    lines.period_start,
    lines.period_end,
    lines.invoiced_quantity,
    lines.invoiced_rate,
    lines.invoiced_amount,
    lines.shadow_quantity,
    {{ plain(divide('lines.shadow_amount', 'lines.shadow_quantity')) }} as shadow_rate,
    lines.shadow_amount,
    lines.determinant_status,
    lines.variance,
    lines.cause,
    lines.is_cancelled,
    lines.tariff_variance,
    invoices.currency,
    invoices.sender,
    invoices.invoice_date,
    invoices.file_name,
    lines.is_rebill,
    lines.determinant,
    case when lines.missing_days is not null then {{ days_text('lines.missing_days') }} end as missing_days,
    case when lines.missing_days is not null then {{ day_count('lines.missing_days') }} end as missing_day_count,
    lines.fault[1] as blocking_check,
    lines.our_tariff,
    lines.taxable_amount,
    related.invoice_number as related_invoice_number,
    lines.related_line_number,
    cancelling.invoice_number as cancelled_by_invoice_number,
    lines.cancelled_by_line_number,
    lines.line_id,
    lines.record_id,
    lines.invoice_id,
    lines.shadow_low_quantity,
    lines.shadow_high_quantity,
    lines.shadow_low_amount,
    lines.shadow_high_amount,
    lines.bounds_working,
    lines.read_set_id,
    lines.division_query_amount,
    lines.is_confirmed,
    lines.confirmed_by
from {{ ref('int_lines_judged') }} as lines
inner join invoices on lines.invoice_id = invoices.invoice_id
left join invoices as related on lines.related_invoice_id = related.invoice_id
left join invoices as cancelling on lines.cancelled_by_invoice_id = cancelling.invoice_id
where lines.origin <> 'estimate'
