-- The intervals of each day that are in a timeslot, numbered from 1 at local midnight. An interval belongs to a
-- timeslot by its start. A day with none has no row.
with periods as (
    select distinct
        timeslot,
        run_start,
        run_end
    from {{ ref('int_pricing_runs') }}
    where needs_loss_factors or (metering is distinct from 'period' and is_supplied)
),

timeslot_days as (
    select distinct
        periods.timeslot,
        day.local_date
    from periods
    cross join lateral {{ each_day('periods.run_start', 'periods.run_end') }} as day
)

select
    timeslot,
    local_date,
    range_agg(int4range(quarter_hour, quarter_hour, '[]')) as quarter_hours,
    range_agg(int4range((quarter_hour + 1) / 2, (quarter_hour + 1) / 2, '[]')) filter (
        where quarter_hour % 2 = 1
    ) as half_hours,
    count(*) as quarter_hour_count,
    count(*) filter (where quarter_hour % 2 = 1) as half_hour_count
from ({{ timeslot_quarter_hours('timeslot_days') }}) as members
group by timeslot, local_date
