-- What each line should have been, apart from normal VAT lines, which need these first.
with totals as not materialized (
    select * from {{ ref('int_pricings_totalled') }}
)

select
    lines.line_id,
    lines.record_id,
    lines.charge_code,
    lines.invoiced_amount,
    lines.state,
    lines.is_cancelled,
    theirs.pricing_id,
    theirs.determinant,
    theirs.missing_days,
    theirs.unit_scale,
    theirs.fault,
    case lines.state
        when 'normal' then case when bounded.is_in_doubt then 'partial' else theirs.status end
        when 'adjustment' then 'ok'
        else case when cancellations.line_id is null then 'missing' else 'ok' end
    end as status,
    case lines.state
        when 'normal' then theirs.shadow_quantity
        when 'adjustment' then lines.invoiced_quantity
        else -cancellations.cancelled_quantity
    end as shadow_quantity,
    case lines.state
        when 'normal' then theirs.shadow_amount
        when 'adjustment' then lines.invoiced_amount
        else -cancellations.cancelled_amount
    end as shadow_amount,
    cancellations.cancelled_invoice_id,
    cancellations.cancelled_line_number,
    ours.tariff as our_tariff,
    case
        when not lines.is_cancelled and theirs.status = 'ok' and ours.status = 'ok' and bounded.is_in_doubt is not true
            then theirs.shadow_amount - ours.shadow_amount
    end as tariff_variance,
    bounded.shadow_low_quantity,
    bounded.shadow_high_quantity,
    bounded.shadow_low_amount,
    bounded.shadow_high_amount,
    bounded.bounds_working,
    bounded.read_set_id,
    bounded.division_query_amount
from {{ ref('int_lines_selected') }} as lines
left join totals as theirs on lines.line_id = theirs.line_id and not theirs.is_our_tariff
left join totals as ours on lines.line_id = ours.line_id and ours.is_our_last_tariff
left join {{ ref('int_cancellations') }} as cancellations on lines.line_id = cancellations.line_id
left join {{ ref('int_lines_bounded') }} as bounded on lines.line_id = bounded.line_id
where not (lines.charge_code = 'vat' and lines.state = 'normal')
