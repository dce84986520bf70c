-- Our figures are compared only when they are complete: a gap of ours is not the operator's error.
{{ config(materialized='view') }}

with compared as (
    select
        *,
        case when internal_status = 'ok' then 1 end as if_complete,
        case
            when coalesce(operator_profiled_mwh, operator_interval_mwh, operator_generation_mwh) is not null
                then
                    coalesce(operator_profiled_mwh, 0) + coalesce(operator_interval_mwh, 0)
                    + coalesce(operator_generation_mwh, 0)
        end as operator_parts_mwh
    from {{ ref('net_demand') }}
)

select
    supplier_unit,
    statement,
    settlement_date,
    period,
    interval_start,
    internal_status,
    {% for part, ours, theirs in [
        ('profiled', 'if_complete * internal_profiled_mwh', 'operator_profiled_mwh'),
        ('interval', 'if_complete * internal_interval_mwh', 'operator_interval_mwh'),
        ('generation', 'if_complete * internal_generation_mwh', 'operator_generation_mwh'),
        ('net', 'if_complete * internal_mwh', 'operator_mwh'),
        ('operator_parts', 'operator_parts_mwh', 'operator_mwh'),
    ] %}
    {{ ours }} - {{ theirs }} as {{ part }}_variance_mwh,
    {{ percent(ours ~ ' - ' ~ theirs, theirs) }} as {{ part }}_variance_percent,
    {% endfor %}
    operator_parts_mwh
from compared
