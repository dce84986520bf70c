-- The reserve total of each 58I and the settlement cost of each 72I, beside the published figure if we have it.
with totals as (
    select
        file_id,
        line_number,
        total_reserve as stated_total,
        {{ published_figure('GB_CFD', "'reserve_total'", quarter_start('obligation_period')) }} as published_total
    from {{ ref('stg_emr__reserves') }}
    union all
    select
        file_id,
        line_number,
        settlement_cost,
        {{ published_figure('GB_CM', "'settlement_cost'", month_start('month_id')) }}
    from {{ ref('stg_emr__settlement_levies') }}
)

select
    *,
    abs(stated_total - published_total) > 0.01 as is_failed
from totals
where file_id in (select invoices.file_id from {{ ref('int_emr_invoices') }} as invoices)
