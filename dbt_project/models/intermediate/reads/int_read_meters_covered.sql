-- The days on which to check each meter of a message, and the message itself. A message that covers no days is
-- checked on its read date, and in any other a meter that covers none is not checked by day.
with meters as (
    select
        message_id,
        mprn,
        kind,
        read_date,
        serial_number,
        min(period_start) filter (where period_start <= read_date) as period_start,
        coalesce(
            min(timeslot) filter (where unit = 'KWH' and timeslot = '24H')
            || ' and ' || min(timeslot) filter (where unit = 'KWH' and timeslot = '00D'),
            min(timeslot) filter (where unit = 'KWH' and timeslot like '00%')
            || ' and ' || min(timeslot) filter (where unit = 'KWH' and timeslot like '01%')
        ) as mixed_timeslots,
        min(min(period_start) filter (where period_start <= read_date)) over (partition by message_id) as message_start
    from {{ ref('int_read_registers_selected') }}
    group by message_id, mprn, kind, read_date, serial_number
)

select
    message_id,
    mprn,
    kind,
    read_date,
    serial_number,
    mixed_timeslots,
    case when message_start is null then read_date else period_start end as meter_start,
    coalesce(message_start, read_date) as message_start
from meters
