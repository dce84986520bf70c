-- Each group's usage factors on each day, as each statement could have known them.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_demand_totals_touched', 'slice_by': ['settlement_date', 'statement']},
    indexes=[{'columns': ['settlement_date', 'statement']}],
) }}
{% set group = 'settlement_date, statement, supplier_unit, metering, load_profile, loss_factor_code, timeslot' %}

with kept as (
    select * from {{ ref('int_demand_totals_touched') }}
    except
    select
        settlement_date,
        statement
    from {{ changes(ref('int_statements')) }}
),

parts as (
    select
        {{ group }},
        usage_factor_kwh,
        lacking_count,
        run_count
    from {{ ref('int_demand_changes') }}
    {% if is_incremental() %}
    union all
    select
        {{ group }},
        change_sign * usage_factor_kwh,
        change_sign * lacking_count,
        change_sign * run_count
    from {{ published_totals(group ~ ', usage_factor_kwh, lacking_count, run_count') }}
    where (settlement_date, statement) in (select kept.* from kept)
    {% endif %}
)

select
    {{ group }},
    trim_scale(sum(usage_factor_kwh)) as usage_factor_kwh,
    sum(lacking_count) as lacking_count,
    sum(run_count) as run_count
from parts
group by {{ group }}
having sum(run_count) <> 0
