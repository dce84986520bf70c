-- An estimate follows every real invoice, so the days that one of those has billed are repeated, and add nothing.
{{ config(meta={'slice': 'int_records_touched', 'slice_by': ['record_id'], 'index_by': ['record_id', 'month_start']}) }}

with profiled as (
    select totals.line_id
    from {{ ref('int_runs_priced') }} as runs
    inner join {{ ref('int_pricings_totalled') }} as totals on runs.pricing_id = totals.pricing_id
    where runs.is_estimated
)

select
    invoices.period_start as month_start,
    invoices.scheme,
    invoices.participant,
    nullif(lines.account, '') as account,
    nullif(lines.tariff, '') as tariff,
    lines.charge,
    nullif(lines.timeslot, '') as timeslot,
    invoices.currency,
    lines.shadow_quantity,
    lines.shadow_amount,
    case
        when lines.fault is not null or lines.determinant_status <> 'ok' then 'incomplete'
        when lines.line_id in (select profiled.line_id from profiled) then 'estimated'
        else 'metered'
    end as basis,
    coalesce(lines.fault[1], 'no data for ' || {{ days_text('lines.missing_days') }}) as lacking,
    lines.record_id
from {{ ref('int_lines_judged') }} as lines
inner join {{ ref('int_invoices') }} as invoices on lines.invoice_id = invoices.invoice_id
where invoices.origin = 'estimate' and not lines.is_wholly_repeated
