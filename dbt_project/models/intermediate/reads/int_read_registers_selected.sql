-- A read counts from the day after the one before it. An opening read (320) is taken at the start of its day, so
-- the read that follows one covers that day too, if the 320 turns out to be live. A register without consumption
-- covers no days.
with messages as not materialized (
    select * from {{ ref('int_read_messages_selected') }}
),

openings as (
    select distinct
        mprn,
        read_date
    from messages
    where kind = 'opening'
)

select
    messages.message_id,
    messages.mprn,
    messages.kind,
    messages.read_date,
    registers.register_number,
    registers.line_number,
    registers.serial_number,
    registers.register,
    registers.timeslot,
    registers.unit,
    registers.reading,
    registers.multiplier,
    registers.consumption,
    registers.read_type,
    openings.read_date as opening_date,
    case
        when registers.consumption is not null and messages.kind <> 'cumulative'
            then coalesce(openings.read_date, registers.previous_read_date + 1)
    end as period_start
from messages
inner join {{ ref('stg_messages__read_registers') }} as registers
    on messages.file_id = registers.file_id and messages.message_number = registers.message_number
left join openings on messages.mprn = openings.mprn and registers.previous_read_date = openings.read_date
where messages.kind <> 'withdrawal'
