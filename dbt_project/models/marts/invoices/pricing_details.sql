{{ config(meta={
    'slice': 'int_records_touched', 'slice_by': ['record_id'], 'index_by': ['record_id', 'line_id'],
}) }}

with files as not materialized (
    select * from {{ ref('stg_ops__files') }}
),

details as (
    select
        totals.line_id,
        runs.account,
        runs.run_start,
        runs.run_end,
        runs.determinant,
        case when totals.status <> 'missing' then runs.quantity end as quantity,
        case when totals.status <> 'missing' then runs.rated_quantity end as rated_quantity,
        runs.rate,
        runs.per,
        runs.factor,
        runs.rate_divisor,
        runs.tier_from,
        runs.tier_to,
        case when totals.status <> 'missing' then runs.amount end as amount,
        runs.interval_count,
        case when runs.missing_days is null then 'ok' when runs.has_data then 'partial' else 'missing' end as status,
        runs.working,
        runs.rate_file_id,
        runs.rate_line_number,
        runs.mic_kva,
        runs.meter_point_file_id,
        runs.meter_point_line_number
    from {{ ref('int_runs_priced') }} as runs
    inner join {{ ref('int_pricings_totalled') }} as totals on runs.pricing_id = totals.pricing_id
    where not totals.is_our_tariff and totals.fault is null and runs.tier_share > 0
    union all
    select
        line_id,
        null as account,
        null as run_start,
        null as run_end,
        'vat' as determinant,
        shadow_quantity as quantity,
        shadow_quantity as rated_quantity,
        rate,
        per,
        factor,
        1 as rate_divisor,
        null as tier_from,
        null as tier_to,
        amount,
        null as interval_count,
        status,
        null as working,
        rate_file_id,
        rate_line_number,
        null as mic_kva,
        null as meter_point_file_id,
        null as meter_point_line_number
    from {{ ref('int_vat_priced') }}
    where fault is null
)

select
    invoices.scheme,
    invoices.invoice_number,
    lines.line_number,
    nullif(coalesce(details.account, lines.account), '') as account,
    lines.charge,
    nullif(lines.timeslot, '') as timeslot,
    coalesce(details.run_start, lines.period_start) as run_start,
    coalesce(details.run_end, lines.period_end) as run_end,
    details.determinant,
    {{ plain('details.quantity') }} as quantity,
    {{ plain('details.rated_quantity') }} as rated_quantity,
    details.rate,
    details.per,
    details.factor,
    details.rate_divisor,
    details.tier_from,
    details.tier_to,
    {{ plain('details.amount', 18) }} as amount,
    details.interval_count,
    details.status,
    details.working,
    rate_files.file_name as rate_file_name,
    details.rate_line_number,
    details.mic_kva,
    meter_point_files.file_name as meter_point_file_name,
    details.meter_point_line_number,
    lines.line_id,
    lines.record_id
from details
inner join {{ ref('int_lines_selected') }} as lines on details.line_id = lines.line_id
inner join {{ ref('int_invoices') }} as invoices on lines.invoice_id = invoices.invoice_id
left join files as rate_files on details.rate_file_id = rate_files.file_id
left join files as meter_point_files on details.meter_point_file_id = meter_point_files.file_id
where lines.origin <> 'estimate'
