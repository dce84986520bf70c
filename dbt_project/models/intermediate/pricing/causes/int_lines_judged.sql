-- The slice's lines of every scheme. A GB line is a record of its own, and has no VAT.
select
    *,
    cause = 'match' and confirmed_by is null as is_confirmed
from {{ ref('int_network_lines_judged') }}
union all
select
    line_id,
    line_id as record_id,
    invoice_id,
    line_number,
    party_id as account,
    '' as serial_number,
    '' as tariff,
    charge,
    '' as timeslot,
    'normal' as state,
    coalesce(billed_before <> 0, false) as is_rebill,
    'emr' as origin,
    null as statement,
    false as is_wholly_repeated,
    period_start,
    period_end,
    invoiced_quantity,
    invoiced_rate,
    invoiced_amount,
    null as determinant,
    case when shadow_amount is null then 'missing' else 'ok' end as determinant_status,
    null as missing_days,
    null as fault,
    shadow_quantity,
    shadow_amount,
    variance,
    next_invoice_id is not null as is_cancelled,
    null as our_tariff,
    null as tariff_variance,
    related_invoice_id,
    related_line_number,
    next_invoice_id as cancelled_by_invoice_id,
    next_line_number as cancelled_by_line_number,
    null as taxable_amount,
    null as shadow_low_quantity,
    null as shadow_high_quantity,
    null as shadow_low_amount,
    null as shadow_high_amount,
    null as bounds_working,
    null as read_set_id,
    null as division_query_amount,
    confirmed_by,
    cause,
    is_confirmed
from {{ ref('int_emr_lines') }}
where
    line_id in (select touched.record_id from {{ ref('int_records_touched') }} as touched)
    and invoice_id not in (select left_out.invoice_id from {{ ref('int_invoices_left_out') }} as left_out)
