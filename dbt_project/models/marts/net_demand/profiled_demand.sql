{{ config(meta={
    'slice': 'int_net_demand_touched', 'slice_by': ['settlement_date', 'statement'], 'index_by': ['settlement_date'],
}) }}

with sides as (
    select
        supplier_unit,
        statement,
        settlement_date,
        period,
        load_profile,
        mwh as internal_mwh,
        null::numeric as operator_mwh
    from {{ ref('int_profiled_half_hours') }}
    union all
    select
        supplier_unit,
        statement,
        settlement_date,
        (quarter_hour + 1) / 2,
        load_profile,
        null,
        {{ whole_sum('mwh') }}
    from {{ ref('int_operator_quarter_hours') }}
    where part = 'profiled' and load_profile is not null
    group by supplier_unit, statement, settlement_date, (quarter_hour + 1) / 2, load_profile
),

summed as (
    select
        supplier_unit,
        statement,
        settlement_date,
        period,
        load_profile,
        round(coalesce(sum(internal_mwh), 0), 12) as internal_mwh,
        round(sum(operator_mwh), 9) as operator_mwh
    from sides
    group by supplier_unit, statement, settlement_date, period, load_profile
)

select
    summed.*,
    day.is_profiled_complete,
    case when day.is_profiled_complete then summed.internal_mwh - summed.operator_mwh end as variance_mwh,
    case
        when
            day.is_profiled_complete
            then {{ percent('summed.internal_mwh - summed.operator_mwh', 'summed.operator_mwh') }}
    end as variance_percent
from summed
inner join {{ ref('int_net_demand') }} as day
    on
        summed.settlement_date = day.settlement_date
        and summed.statement = day.statement
        and summed.supplier_unit = day.supplier_unit
        and summed.period = day.period
