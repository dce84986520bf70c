-- The supplier unit's volume in the SEM determinants, at the invoice's statement.
with volumes as (
    select
        needed.run_id,
        1000 * sum(billed.net_demand_mwh) as kwh,
        count(billed.net_demand_mwh)::integer as interval_count,
        range_agg({{ days('needed.settlement_date', 'needed.settlement_date') }}) filter (
            where billed.net_demand_mwh is null
        ) as missing_days
    from {{ ref('int_run_half_hours') }} as needed
    left join {{ ref('int_sem_determinants') }} as billed
        on
            needed.settlement_date = billed.settlement_date
            and needed.statement = billed.statement
            and needed.supplier_unit = billed.supplier_unit
            and needed.period = billed.period
    where needed.determinant = 'statement_energy'
    group by needed.run_id
),

measured as (
    select
        runs.*,
        volumes.interval_count,
        volumes.missing_days,
        -- A run with no half-hour in its timeslot comes to nothing. A meter point has no such volume.
        case when volumes.run_id is null and runs.account_kind = 'supplier_unit' then 0 else volumes.kwh end as kwh
    from {{ ref('int_pricing_runs') }} as runs
    left join volumes on runs.run_id = volumes.run_id
    where runs.determinant = 'statement_energy'
)

select
    run_id,
    array['kWh', 'MWh'] as rate_units,
    kwh as quantity,
    kwh as rated_quantity,
    interval_count,
    coalesce(interval_count > 0, false) as has_data,
    coalesce(missing_days, {{ run_days_if('kwh is null') }}) as missing_days,
    'The SEM determinants at statement ' || statement as working
from measured
