-- The intervals of each day that are in a timeslot, numbered from 1 at local midnight. An interval belongs to a
-- timeslot by its start. A day with none has no row.
with periods as (
    select distinct
        timeslot,
        run_start,
        run_end
    from {{ ref('int_pricing_runs') }}
    where metering is distinct from 'period' and is_supplied
),

timeslot_days as (
    select distinct
        periods.timeslot,
        day.local_date
    from periods
    cross join lateral {{ each_day('periods.run_start', 'periods.run_end') }} as day
)

select
    timeslot_days.timeslot,
    timeslot_days.local_date,
    range_agg(int4range(quarter_hour, quarter_hour, '[]')) as quarter_hours,
    range_agg(int4range((quarter_hour + 1) / 2, (quarter_hour + 1) / 2, '[]')) filter (
        where quarter_hour % 2 = 1
    ) as half_hours,
    count(*) as quarter_hour_count,
    count(*) filter (where quarter_hour % 2 = 1) as half_hour_count
from timeslot_days
cross join lateral generate_series(1, 2 * {{ half_hours_in('timeslot_days.local_date') }}) as quarter_hour
cross join lateral (select {{ interval_start('timeslot_days.local_date', 'quarter_hour', 15) }} as starts_at) as slot
where
    timeslot_days.timeslot = '' or exists (
        select 1 from {{ ref('int_time_bands') }} as bands
        where bands.timeslot = timeslot_days.timeslot and {{ in_time_band('bands', 'slot.starts_at') }}
    )
group by timeslot_days.timeslot, timeslot_days.local_date
