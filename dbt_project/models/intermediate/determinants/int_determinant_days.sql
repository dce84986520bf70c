-- The days supplied.
select
    run_id,
    day_count as quantity,
    day_count as rated_quantity,
    null::integer as interval_count,
    true as has_data,
    null::datemultirange as missing_days,
    null as working
from {{ ref('int_pricing_runs') }}
where determinant = 'days' and is_supplied
