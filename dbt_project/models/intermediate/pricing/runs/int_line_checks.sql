-- The static-data checks that each record fails: those that block a line, and those that are only reported.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_records_touched', 'slice_by': ['record_id'], 'notes_changes': false},
    indexes=[{'columns': ['record_id']}, {'columns': ['invoice_id']}],
) }}

with lines as not materialized (
    select * from {{ ref('int_lines_selected') }}
    where origin = 'sheet' and account_kind = 'meter_point' and charge_code <> 'vat'
)

select
    record_id,
    invoice_id,
    account,
    fault[1] as check_name,
    fault[2] as invoiced_value,
    fault[3] as our_value
from {{ ref('int_lines_judged') }}
where (origin = 'sheet' and fault is not null) or (origin = 'entered' and fault[1] = 'missing_rate')
union
select
    lines.record_id,
    lines.invoice_id,
    lines.account,
    checks.check_name,
    checks.invoiced_value,
    checks.our_value
from lines
inner join {{ ref('int_line_days') }} as ours on lines.line_id = ours.line_id
cross join
    lateral (
        select
            'not_supplied',
            lines.period_start || ' to ' || lines.period_end,
            'not supplied ' || ours.run_start || ' to ' || ours.run_end
        where not ours.is_supplied
        union all
        select
            'wrong_jurisdiction',
            lines.jurisdiction,
            ours.jurisdiction
        where ours.is_supplied and lines.jurisdiction <> ours.jurisdiction
        union all
        select
            'wrong_recipient',
            lines.participant,
            ours.participant
        where ours.is_supplied and lines.participant is distinct from ours.participant
        union all
        select
            'wrong_tariff',
            lines.tariff,
            ours.our_tariff
        where ours.is_supplied and lines.tariff <> ours.our_tariff
        union all
        select
            'wrong_mic',
            trim_scale(lines.invoiced_mic_kva)::text,
            trim_scale(ours.mic_kva)::text
        where ours.is_supplied and lines.invoiced_mic_kva <> ours.mic_kva
    ) as checks (check_name, invoiced_value, our_value)
union
select
    lines.record_id,
    lines.invoice_id,
    lines.account,
    'overlapping_period' as check_name,
    lines.period_start || ' to ' || lines.period_end as invoiced_value,
    'billed before: ' || lower(repeated.overlapping_days) || ' to ' || upper(repeated.overlapping_days) - 1 as our_value
from lines
inner join {{ ref('int_lines_repeated') }} as repeated on lines.line_id = repeated.line_id
inner join {{ ref('int_line_days') }} as ours on lines.line_id = ours.line_id
where ours.is_supplied and repeated.overlapping_days && {{ days('ours.run_start', 'ours.run_end') }}
