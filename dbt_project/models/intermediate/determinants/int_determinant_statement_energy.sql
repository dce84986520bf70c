-- The supplier unit's volume in the SEM determinants, at the invoice's statement.
with half_hours as (
    {{ needed_half_hours('statement_energy', ref('int_sem_determinants')) }}
),

volumes as (
    select
        run_id,
        1000 * sum(net_demand_mwh) as kwh,
        count(net_demand_mwh)::integer as interval_count,
        range_agg({{ days('needed_date', 'needed_date') }}) filter (where net_demand_mwh is null) as missing_days
    from half_hours
    group by run_id
),

measured as (
    select
        runs.*,
        volumes.interval_count,
        volumes.missing_days,
        -- A run with no half-hour in its timeslot comes to nothing.
        case when volumes.run_id is null then 0 else volumes.kwh end as kwh
    from {{ ref('int_pricing_runs') }} as runs
    left join volumes on runs.run_id = volumes.run_id
    where runs.determinant = 'statement_energy' and runs.account_kind = 'supplier_unit'
)

select
    run_id,
    kwh as quantity,
    kwh as rated_quantity,
    interval_count,
    coalesce(interval_count > 0, false) as has_data,
    coalesce(missing_days, {{ run_days_if('kwh is null') }}) as missing_days,
    'The SEM determinants at statement ' || statement as working
from measured
