{{ config(meta={'slice': 'int_reads_touched', 'slice_by': ['mprn'], 'index_by': ['mprn']}) }}

select
    runs.mprn,
    runs.timeslot,
    runs.from_date,
    runs.to_date,
    runs.known_from,
    runs.known_to,
    runs.usage_factor_kwh as usage_factor,
    runs.is_actual,
    runs.decision_id is not null as is_override,
    decisions.decided_by,
    runs.message_id
from {{ ref('int_usage_factor_runs') }} as runs
left join {{ ref('stg_ops__decisions') }} as decisions on runs.decision_id = decisions.decision_id
where runs.mprn in (select touched.mprn from {{ ref('int_reads_touched') }} as touched)
