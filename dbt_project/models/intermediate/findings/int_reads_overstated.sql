-- The live reads whose consumption is more than their readings give. A read that states no multiplier, or that has no
-- live reading on its previous read date, cannot be checked.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_reads_touched', 'slice_by': ['mprn']},
    indexes=[{'columns': ['mprn']}],
) }}

with registers as not materialized (
    select
        registers.*,
        messages.market_timestamp
    from {{ ref('int_read_registers_selected') }} as registers
    inner join {{ ref('int_read_messages') }} as messages
        on registers.mprn = messages.mprn and registers.message_id = messages.message_id
    inner join {{ ref('registers') }} as known on registers.register = known.register
    where
        messages.status = 'live'
        and registers.kind <> 'cumulative'
        and registers.unit = 'KWH'
        and registers.reading is not null
        and not known.is_export
),

paired as (
    select distinct on (reads.message_id, reads.register_number)
        reads.*,
        earlier.read_date as previous_date,
        earlier.reading as previous_reading,
        -- A lower reading means that the dials rolled over. There are as many as the earlier reading has digits.
        reads.multiplier * (reads.reading - earlier.reading + case
            when reads.reading < earlier.reading then 10::numeric ^ length(trunc(earlier.reading)::text) else 0
        end) as metered_kwh
    from registers as reads
    inner join registers as earlier
        on
            reads.mprn = earlier.mprn
            and reads.serial_number = earlier.serial_number
            and reads.register = earlier.register
            and reads.timeslot = earlier.timeslot
            and coalesce(reads.opening_date, reads.period_start - 1) = earlier.read_date
            and reads.message_id <> earlier.message_id
    order by
        reads.message_id asc, reads.register_number asc,
        earlier.kind = 'estimate' asc, earlier.market_timestamp desc, earlier.message_id desc,
        -- Of a meter's two registers with one code, the read follows the one in the same place.
        earlier.register_number = reads.register_number desc, earlier.register_number asc
)

select
    mprn,
    message_id,
    register_number,
    serial_number,
    timeslot,
    period_start,
    read_date as period_end,
    consumption - metered_kwh as excess_kwh,
    format(
        'The read of %s states %s kWh, but readings of %s on %s and %s, with a multiplier of %s, give %s kWh.',
        read_date, trim_scale(consumption), trim_scale(previous_reading), previous_date, trim_scale(reading),
        trim_scale(multiplier), trim_scale(metered_kwh)
    ) as working
from paired
where consumption > metered_kwh
