-- Each line's variance and its cause: the first that applies.
{{ config(materialized='ephemeral') }}

with settings as (
    select tolerance from {{ ref('stg_ops__build') }}
),

compared as (
    select
        lines.*,
        shadowed.missing_days,
        -- A bill's kWh are compared as kWh, even where our rate is per MWh.
        case when lines.is_quantity_in_kwh then coalesce(shadowed.unit_scale, 1) else 1 end as unit_scale,
        shadowed.our_tariff,
        shadowed.tariff_variance,
        shadowed.shadow_low_quantity,
        shadowed.shadow_high_quantity,
        shadowed.shadow_low_amount,
        shadowed.shadow_high_amount,
        shadowed.bounds_working,
        shadowed.read_set_id,
        shadowed.division_query_amount,
        repeated.is_duplicate,
        vat.has_unchecked_lines,
        coalesce(repeated.repeated_days @> {{ days('lines.period_start', 'lines.period_end') }}, false)
            as is_wholly_repeated,
        repeated.line_id is not null and lines.charge_code <> 'vat' as has_repeated_days,
        coalesce(shadowed.determinant, case when vat.line_id is not null then 'vat' end) as determinant,
        coalesce(shadowed.fault, vat.fault) as fault,
        coalesce(shadowed.status, vat.status) as determinant_status,
        coalesce(shadowed.shadow_quantity, vat.shadow_quantity) as shadow_quantity,
        coalesce(shadowed.shadow_amount, {{ round_money('vat.amount') }}) as shadow_amount,
        coalesce(
            shadowed.cancelled_invoice_id,
            case when repeated.is_duplicate or lines.charge_code <> 'vat' then repeated.repeated_invoice_id end
        ) as related_invoice_id,
        coalesce(
            shadowed.cancelled_line_number,
            case when repeated.is_duplicate or lines.charge_code <> 'vat' then repeated.repeated_line_number end
        ) as related_line_number
    from {{ ref('int_lines_selected') }} as lines
    left join {{ ref('int_lines_shadowed') }} as shadowed on lines.line_id = shadowed.line_id
    left join {{ ref('int_vat_priced') }} as vat on lines.line_id = vat.line_id
    left join {{ ref('int_lines_repeated') }} as repeated on lines.line_id = repeated.line_id
)

select
    line_id,
    record_id,
    invoice_id,
    line_number,
    account,
    serial_number,
    tariff,
    charge,
    timeslot,
    state,
    is_rebill,
    origin,
    statement,
    is_wholly_repeated,
    period_start,
    period_end,
    invoiced_quantity,
    invoiced_rate,
    invoiced_amount,
    determinant,
    determinant_status,
    missing_days,
    fault,
    {{ plain('shadow_quantity') }} as shadow_quantity,
    shadow_amount,
    case when determinant_status = 'ok' then invoiced_amount - shadow_amount end as variance,
    is_cancelled,
    our_tariff,
    tariff_variance,
    related_invoice_id,
    related_line_number,
    cancelled_by_invoice_id,
    cancelled_by_line_number,
    case when charge_code <> 'vat' then {{ taxable_amount('determinant_status') }} end as taxable_amount,
    shadow_low_quantity,
    shadow_high_quantity,
    shadow_low_amount,
    shadow_high_amount,
    bounds_working,
    read_set_id,
    division_query_amount,
    case when has_unchecked_lines then 'Check the charges that this VAT is on.' end as confirmed_by,
    case
        when state = 'adjustment' then 'passed_through'
        when fault is not null then 'not_settled'
        when is_duplicate then 'duplicate'
        when determinant_status <> 'ok' then 'missing_data'
        when invoiced_amount is null then 'estimate'
        when abs(invoiced_amount - shadow_amount) <= (select settings.tolerance from settings) then 'match'
        when state = 'cancellation' then 'cancellation'
        when has_repeated_days then 'overlap'
        when abs(invoiced_quantity - round(shadow_quantity / unit_scale, 16)) > 0.001 then 'quantity'
        when abs(invoiced_quantity * invoiced_rate - invoiced_amount) > (select settings.tolerance from settings)
            then 'arithmetic'
        else 'rate'
    end as cause
from compared
