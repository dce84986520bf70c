-- The three versions of net demand, side by side: ours, the meter operator's and the market's. Ours adds up the data
-- that we have, and internal_status says whether that is all of it. Theirs are null if they never came.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_net_demand_touched', 'slice_by': ['settlement_date', 'statement']},
    indexes=[{'columns': ['settlement_date', 'statement']}],
) }}

with statements as (
    select * from {{ ref('int_statements_selected') }}
),

determinants as (
    select
        *,
        rank() over (
            partition by supplier_unit, settlement_date
            order by {{ statement_rank_on_day('billed') }} desc, statement desc
        ) = 1 as is_newest
    from {{ ref('int_sem_determinants') }} as billed
    where settlement_date in (select statements.settlement_date from statements)
),

figures as (
    select
        supplier_unit,
        statement,
        settlement_date,
        period,
        'internal_profiled' as figure,
        null as source_statement,
        coalesce(mwh, 0) as mwh
    from {{ ref('int_profiled_half_hours') }}
    union all
    select
        supplier_unit,
        statement,
        settlement_date,
        (quarter_hour + 1) / 2,
        'internal_' || part,
        null,
        coalesce(mwh, 0)
    from {{ ref('int_metered_quarter_hours') }}
    union all
    select
        supplier_unit,
        statement,
        settlement_date,
        (quarter_hour + 1) / 2,
        'operator_' || part,
        source_statement,
        mwh
    from {{ ref('int_operator_quarter_hours') }}
    where not is_detail
    union all
    select
        determinants.supplier_unit,
        statements.statement,
        determinants.settlement_date,
        determinants.period,
        'statement',
        determinants.statement,
        determinants.net_demand_mwh
    from determinants
    inner join statements
        on
            determinants.settlement_date = statements.settlement_date
            and case
                when statements.statement = 'latest' then determinants.is_newest
                else determinants.statement = statements.statement
            end
),

summed as (
    select
        supplier_unit,
        statement,
        settlement_date,
        period,
        figure,
        min(source_statement) as source_statement,
        {{ whole_sum('mwh') }} as mwh
    from figures
    group by supplier_unit, statement, settlement_date, period, figure
),

side_by_side as (
    select
        supplier_unit,
        statement,
        settlement_date,
        period,
        min(mwh) filter (where figure = 'internal_profiled') as internal_profiled_mwh,
        min(mwh) filter (where figure = 'internal_interval') as internal_interval_mwh,
        min(mwh) filter (where figure = 'internal_generation') as internal_generation_mwh,
        sum(mwh) filter (where figure like 'internal%') as internal_mwh,
        min(mwh) filter (where figure = 'operator_profiled') as operator_profiled_mwh,
        min(mwh) filter (where figure = 'operator_interval') as operator_interval_mwh,
        min(mwh) filter (where figure = 'operator_generation') as operator_generation_mwh,
        min(mwh) filter (where figure = 'operator_net') as operator_mwh,
        min(mwh) filter (where figure = 'statement') as statement_mwh,
        min(source_statement) filter (where figure = 'operator_net') as operator_statement,
        min(source_statement) filter (where figure = 'statement') as market_statement
    from summed
    group by supplier_unit, statement, settlement_date, period
)

select
    units.supplier_unit,
    statements.statement,
    statements.settlement_date,
    periods.period,
    {{ interval_start('statements.settlement_date', 'periods.period', 30) }} as interval_start,
    round(coalesce(side_by_side.internal_profiled_mwh, 0), 12) as internal_profiled_mwh,
    round(coalesce(side_by_side.internal_interval_mwh, 0), 12) as internal_interval_mwh,
    round(coalesce(side_by_side.internal_generation_mwh, 0), 12) as internal_generation_mwh,
    round(coalesce(side_by_side.internal_mwh, 0), 12) as internal_mwh,
    round(side_by_side.operator_profiled_mwh, 9) as operator_profiled_mwh,
    round(side_by_side.operator_interval_mwh, 9) as operator_interval_mwh,
    round(side_by_side.operator_generation_mwh, 9) as operator_generation_mwh,
    round(side_by_side.operator_mwh, 9) as operator_mwh,
    round(side_by_side.statement_mwh, 9) as statement_mwh,
    case when statuses.is_complete is false then 'partial' else 'ok' end as internal_status,
    side_by_side.operator_statement,
    side_by_side.market_statement,
    units.jurisdiction,
    coalesce(statuses.lacking_count, 0) as lacking_count,
    statuses.is_profiled_complete is not false as is_profiled_complete,
    statuses.supplier_unit is not null as has_meter_points,
    statuses.is_all_interval is true as is_all_interval,
    statuses.lacks_reference is not true as has_profiles_and_losses
from statements
cross join {{ ref('int_supplier_units') }} as units
cross join lateral generate_series(1, {{ half_hours_in('statements.settlement_date') }}) as periods (period)
left join {{ ref('int_internal_statuses') }} as statuses
    on
        units.supplier_unit = statuses.supplier_unit
        and statements.statement = statuses.statement
        and statements.settlement_date = statuses.settlement_date
left join side_by_side
    on
        units.supplier_unit = side_by_side.supplier_unit
        and statements.statement = side_by_side.statement
        and statements.settlement_date = side_by_side.settlement_date
        and periods.period = side_by_side.period
