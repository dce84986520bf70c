-- Whether every supplied meter point has what its day needs: all its import intervals, or a usage factor and a
-- profile; and a loss factor.
{{ config(materialized='ephemeral') }}

with lacks as (
    select
        totals.supplier_unit,
        totals.statement,
        totals.settlement_date,
        totals.metering,
        totals.lacking_count,
        false as lacks_reference
    from {{ ref('int_demand_totals') }} as totals
    inner join {{ ref('int_statements_selected') }} as statements
        on totals.settlement_date = statements.settlement_date and totals.statement = statements.statement
    union all
    select
        supplier_unit,
        statement,
        settlement_date,
        'interval',
        -complete_count,
        not has_loss_factor
    from {{ ref('int_metered_quarter_hours') }}
    union all
    select
        supplier_unit,
        statement,
        settlement_date,
        'period',
        0,
        not is_complete
    from {{ ref('int_profiled_half_hours') }}
),

by_metering as (
    select
        supplier_unit,
        statement,
        settlement_date,
        metering,
        coalesce(sum(lacking_count), 0) as lacking_count,
        coalesce(sum(lacking_count), 0) = 0 and not bool_or(lacks_reference) as is_complete,
        bool_or(lacks_reference) as lacks_reference
    from lacks
    group by supplier_unit, statement, settlement_date, metering
)

select
    supplier_unit,
    statement,
    settlement_date,
    sum(lacking_count)::bigint as lacking_count,
    bool_and(is_complete) as is_complete,
    bool_and(is_complete) filter (where metering = 'period') as is_profiled_complete,
    bool_or(lacks_reference) as lacks_reference,
    bool_and(metering is not distinct from 'interval') as is_all_interval
from by_metering
group by supplier_unit, statement, settlement_date
