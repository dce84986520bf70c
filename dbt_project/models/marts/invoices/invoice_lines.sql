{{ config(materialized='view') }}

select
    scheme,
    invoice_number,
    line_number,
    account,
    serial_number,
    tariff,
    charge,
    timeslot,
    state,
    period_start,
    period_end,
    invoiced_quantity,
    invoiced_rate,
    invoiced_amount,
    currency,
    sender,
    invoice_date,
    file_name,
    line_id,
    invoice_id
from {{ ref('invoice_variances') }}
