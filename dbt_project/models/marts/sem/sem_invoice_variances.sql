with summed as (
    select
        invoice_number,
        billed_participant as participant,
        shown_as as statement,
        billed_component as component,
        period_start,
        period_end,
        invoice_amount,
        currency,
        case when count(distinct source_statement) > 1 then 'various' else min(source_statement) end
            as source_statement,
        period_end - period_start + 1 - count(distinct settlement_date) as missing_day_count,
        count(settlement_date) = count(distinct supplier_unit) * count(distinct settlement_date) as has_every_unit,
        count(*) over (partition by invoice_number, shown_as, billed_component) = 1 as has_one_currency,
        {{ sem_sums() }}
    from {{ ref('int_sem_invoice_days') }}
    group by
        invoice_number, billed_participant, shown_as, billed_component, period_start, period_end, invoice_amount,
        currency
),

judged as (
    select
        summed.*,
        checked.overcharge_amount as invoice_overcharge_amount,
        checked.billed_as
    from summed
    left join {{ ref('int_sem_invoices_checked') }} as checked
        on
            summed.invoice_number = checked.invoice_number
            and summed.component = checked.component
            and summed.currency = checked.currency
)

select
    invoice_number,
    participant,
    statement,
    component,
    period_start,
    period_end,
    currency,
    invoice_amount,
    case
        when missing_day_count = 0 and has_every_unit and has_one_currency then invoice_amount - statement_amount
    end as invoice_difference,
    {{ sem_comparisons() }},
    source_statement,
    missing_day_count,
    {{ sem_verdicts() }},
    invoice_overcharge_amount,
    billed_as
from judged
