-- Each register's consumption in an accepted message. Two neighbouring cumulative import readings make a read of
-- their difference, unless the meter went backwards: what it did then is unknown.
with registers as not materialized (
    select
        registers.*,
        messages.message_type,
        messages.networks_reference,
        messages.market_timestamp,
        messages.status,
        messages.file_id,
        known.is_export
    from {{ ref('int_read_registers_selected') }} as registers
    inner join {{ ref('int_read_messages') }} as messages
        on registers.mprn = messages.mprn and registers.message_id = messages.message_id
    inner join {{ ref('registers') }} as known on registers.register = known.register
    where messages.status <> 'exception'
),

readings as (
    select distinct on (mprn, serial_number, unit, timeslot, read_date) *
    from registers
    where kind = 'cumulative' and not is_export and reading is not null
    order by
        mprn asc, serial_number asc, unit asc, timeslot asc, read_date asc,
        market_timestamp desc, message_id desc, register_number desc
),

reads as (
    select
        registers.*,
        registers.period_start
        + coalesce(lapsed.lapsed_days @> registers.opening_date, false)::integer as first_date,
        registers.consumption as used
    from registers
    left join {{ ref('int_opening_dates_lapsed') }} as lapsed on registers.message_id = lapsed.message_id
    where registers.period_start is not null
    union all
    select
        *,
        lag(read_date) over meter + 1,
        (reading - lag(reading) over meter) * coalesce(multiplier, 1)
    from readings
    window meter as (partition by mprn, serial_number, unit, timeslot order by read_date)
)

select
    message_id,
    register_number,
    mprn,
    serial_number,
    message_type,
    kind,
    networks_reference,
    register,
    is_export,
    timeslot,
    unit,
    first_date as period_start,
    read_date as period_end,
    used as consumption,
    reading,
    read_type,
    status,
    market_timestamp,
    file_id,
    line_number
from reads
where kind <> 'cumulative' or used >= 0
