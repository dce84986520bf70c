-- The half-hours that a supplier unit's run of days needs.
{{ config(materialized='ephemeral') }}

select
    runs.run_id,
    runs.determinant,
    runs.account as supplier_unit,
    runs.statement,
    bands.local_date as settlement_date,
    periods.period
from {{ ref('int_pricing_runs') }} as runs
inner join {{ ref('int_timeslot_days') }} as bands
    on runs.timeslot = bands.timeslot and bands.local_date between runs.run_start and runs.run_end
cross join lateral generate_series(1, 50) as periods (period)
where runs.account_kind = 'supplier_unit' and bands.half_hours @> periods.period
