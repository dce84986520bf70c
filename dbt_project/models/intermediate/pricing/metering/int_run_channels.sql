-- The interval data that a run of days needs: a row for each supplied day, register and installed meter that lists it,
-- with the data if it came. Where no meter has the register the row has no meter, and the data is missing.
{{ config(materialized='ephemeral') }}

with needs as (
    select
        runs.*,
        '50' as register
    from {{ ref('int_pricing_runs') }} as runs
    where runs.needs_import
    union all
    select
        runs.*,
        '51' as register
    from {{ ref('int_pricing_runs') }} as runs
    where runs.uses_reactive
)

select
    needs.run_id,
    needs.pricing_id,
    needs.determinant,
    needs.skips_quarter_hours,
    needs.register,
    bands.local_date,
    interval_days.interval_minutes,
    interval_days.interval_count,
    interval_days.expected_count,
    interval_days.watts,
    case interval_days.interval_minutes when 15 then bands.quarter_hours else bands.half_hours end as intervals,
    case interval_days.interval_minutes
        when 15 then bands.quarter_hour_count else bands.half_hour_count
    end as needed_count,
    coalesce(exchanges.known_quarter_hours @> bands.quarter_hours, false) as is_made_whole_by_exchange
from needs
inner join {{ ref('int_timeslot_days') }} as bands
    on needs.timeslot = bands.timeslot and bands.local_date between needs.run_start and needs.run_end
left join {{ ref('int_meters') }} as meters
    on
        needs.account = meters.mprn
        and bands.local_date between meters.from_date and meters.to_date
        and meters.metering = 'interval'
        and needs.serial_number in ('', meters.serial_number)
        and (meters.registers is null or needs.register = any(meters.registers))
left join
    lateral (
        select * from {{ ref('int_interval_days') }} as held
        where
            meters.mprn = held.mprn
            and bands.local_date = held.read_date
            and meters.serial_number = held.serial_number
            and needs.register = held.register
        offset 0  -- or Postgres may fetch all of a meter's days to find each one
    ) as interval_days
    on true
left join {{ ref('int_exchange_days') }} as exchanges
    on
        meters.mprn = exchanges.mprn
        and bands.local_date = exchanges.exchange_date
        and needs.register = exchanges.register
        and meters.serial_number = any(exchanges.old_serial_numbers || exchanges.new_serial_numbers)
        and exchanges.known_to = {{ last_day() }}
where
    needs.is_supplied
    and needs.metering = 'interval'
    -- Where reactive power is optional, a meter point that does not measure it lacks nothing.
    and not (meters.mprn is null and needs.register = '51' and not needs.needs_reactive)
