-- Our figures are compared only when they are complete: a gap of ours is not the operator's error.
{{ config(materialized='view') }}

with compared as (
    select
        *,
        case when internal_status = 'ok' then 1 end as if_complete,
        -- `latest` may take each part from another statement, and a part that came may leave a half-hour out.
        case
            when
                statement <> 'latest'
                and num_nonnulls(operator_profiled_mwh, operator_interval_mwh, operator_generation_mwh) = greatest(
                    1,
                    (count(operator_profiled_mwh) over day > 0)::integer
                    + (count(operator_interval_mwh) over day > 0)::integer
                    + (count(operator_generation_mwh) over day > 0)::integer
                )
                then
                    coalesce(operator_profiled_mwh, 0) + coalesce(operator_interval_mwh, 0)
                    + coalesce(operator_generation_mwh, 0)
        end as operator_parts_mwh
    from {{ ref('net_demand') }}
    window day as (partition by supplier_unit, statement, settlement_date)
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
