{{ config(materialized='view') }}

select
    scheme,
    invoice_number,
    line_number,
    account,
    charge,
    timeslot,
    period_start,
    period_end,
    determinant_status,
    missing_days,
    missing_day_count,
    shadow_quantity as found_quantity,
    invoiced_quantity,
    invoiced_amount,
    currency,
    is_cancelled,
    file_name,
    line_id,
    invoice_id
from {{ ref('invoice_variances') }}
-- VAT has no determinant of its own: it is unknown only because a line that it taxes is.
where cause = 'missing_data' and charge <> 'vat'
