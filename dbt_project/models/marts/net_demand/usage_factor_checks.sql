-- A read's consumption over its actual usage factor is the share of the year that the operator gave its days.
{{ config(meta={'slice': 'int_factor_checks_touched', 'slice_by': ['mprn'], 'index_by': ['mprn']}) }}
{% set read = 'mprn, message_id, message_type, networks_reference, file_id, line_number, timeslot' %}

with runs as (
    select
        reads.*,
        closing.running_share - opening.running_share + opening.day_share as run_share,
        closing.running_day_count - opening.running_day_count + 1 as known_day_count
    from {{ ref('int_factor_reads_selected') }} as reads
    left join {{ ref('int_factor_day_shares') }} as opening
        on
            reads.jurisdiction = opening.jurisdiction
            and reads.load_profile = opening.load_profile
            and reads.timeslot = opening.timeslot
            and reads.from_date = opening.local_date
    left join {{ ref('int_factor_day_shares') }} as closing
        on
            reads.jurisdiction = closing.jurisdiction
            and reads.load_profile = closing.load_profile
            and reads.timeslot = closing.timeslot
            and reads.to_date = closing.local_date
),

shares as (
    select
        {{ read }},
        period_start,
        period_end,
        consumption_kwh,
        usage_factor_kwh,
        (array_agg(jurisdiction order by to_date desc))[1] as jurisdiction,
        (array_agg(load_profile order by to_date desc))[1] as load_profile,
        {{ divide('consumption_kwh', 'usage_factor_kwh') }} as operator_share,
        case when sum(known_day_count) = period_end - period_start + 1 then sum(run_share) end as internal_share
    from runs
    group by {{ read }}, period_start, period_end, consumption_kwh, usage_factor_kwh
)

select
    shares.mprn,
    shares.jurisdiction,
    shares.load_profile,
    shares.timeslot,
    shares.period_start,
    shares.period_end,
    shares.consumption_kwh as consumption,
    shares.usage_factor_kwh as usage_factor,
    {{ plain('shares.operator_share', 12) }} as operator_share,
    {{ plain('shares.internal_share', 12) }} as internal_share,
    {{ plain('shares.internal_share - shares.operator_share', 12) }} as share_difference,
    {{ percent('shares.internal_share - shares.operator_share', 'shares.operator_share') }} as difference_percent,
    shares.message_type,
    shares.networks_reference,
    files.file_name,
    shares.line_number,
    shares.message_id
from shares
inner join {{ ref('stg_ops__files') }} as files on shares.file_id = files.file_id
