-- Bounds on our net demand on a billed day when some meter points lack data. They run from what we have, to that plus
-- gap_ceiling times the estimate of what is missing; missing export lowers the low one in the same way. They are null
-- unless those meter points are under lacking_share of the unit's demand that day.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_lacking_days_touched', 'slice_by': ['settlement_date', 'statement']},
    indexes=[{'columns': ['settlement_date', 'statement']}],
) }}
{% set unit_day = 'supplier_unit, statement, settlement_date' %}

with settings as materialized (
    select
        gap_ceiling,
        lacking_share
    from {{ ref('stg_ops__build') }}
),

lacking as (
    select
        {{ unit_day }},
        {{ whole_sum('estimated_mwh') }} as estimated_mwh,
        bool_or(lacks <> 'export_intervals') as lacks_demand
    from {{ ref('int_lacking_points') }}
    group by {{ unit_day }}
),

missing as (
    select
        {{ unit_day }},
        slots.period,
        coalesce(sum(slots.mwh) filter (where lacks <> 'export_intervals'), 0) as demand_mwh,
        coalesce(sum(slots.mwh) filter (where lacks = 'export_intervals'), 0) as export_mwh
    from {{ ref('int_lacking_points') }}
    cross join lateral unnest(missing_mwh) with ordinality as slots (mwh, period)
    group by {{ unit_day }}, slots.period
),

shared as (
    select
        ours.supplier_unit,
        ours.statement,
        ours.settlement_date,
        ours.period,
        ours.internal_mwh,
        missing.demand_mwh,
        missing.export_mwh,
        ours.has_profiles_and_losses and (lacking.lacks_demand or ours.internal_status = 'ok') as is_all_estimated,
        {{ divide(
            'lacking.estimated_mwh',
            'sum(ours.internal_profiled_mwh + ours.internal_interval_mwh + missing.demand_mwh) over whole_day'
        ) }} as unit_lacking_share
    from lacking
    inner join missing
        on
            lacking.supplier_unit = missing.supplier_unit
            and lacking.statement = missing.statement
            and lacking.settlement_date = missing.settlement_date
    inner join {{ ref('int_net_demand') }} as ours
        on
            missing.settlement_date = ours.settlement_date
            and missing.statement = ours.statement
            and missing.supplier_unit = ours.supplier_unit
            and missing.period = ours.period
    window whole_day as (partition by ours.supplier_unit, ours.statement, ours.settlement_date)
)

select
    {{ unit_day }},
    shared.period,
    round(shared.unit_lacking_share, 6) as unit_lacking_share,
    bounds.*
from shared
left join lateral (
    select
        round(shared.internal_mwh - build.gap_ceiling * shared.export_mwh, 12) as low_mwh,
        round(shared.internal_mwh + build.gap_ceiling * shared.demand_mwh, 12) as high_mwh
    from settings as build
    where shared.is_all_estimated and shared.unit_lacking_share < build.lacking_share
) as bounds on true
