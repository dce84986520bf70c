-- Import energy in the line's timeslot.
select
    runs.run_id,
    array['kWh', 'MWh'] as rate_units,
    metered.import_kwh as quantity,
    metered.import_kwh as rated_quantity,
    metered.interval_count,
    metered.has_data,
    metered.missing_days,
    null as working
from {{ ref('int_pricing_runs') }} as runs
inner join {{ ref('int_runs_metered') }} as metered on runs.run_id = metered.run_id
where runs.determinant = 'energy'
