-- Each meter that an accepted message installs, keeps or removes, at a meter point that messages keep.
with messages as (
    select * from {{ ref('int_portfolio_messages') }}
    where
        status = 'accepted'
        and 'meters' = any(stated_columns)
        and mprn in (select touched.mprn from {{ ref('int_meters_touched') }} as touched)
        and mprn in (select kept.mprn from {{ ref('int_portfolio_days_kept') }} as kept)
),

named as (
    select
        messages.message_id,
        meters.serial_number,
        meters.line_number,
        meters.change = 'removed' as is_removed,
        {{ counted_registers('meters.registers', intervals_only=true) }} as registers
    from messages
    inner join {{ ref('stg_messages__portfolio_meters') }} as meters
        on messages.file_id = meters.file_id and messages.message_number = meters.message_number
),

-- An opening read (320) names its meters without saying that they are new. A meter works message (332) may do the same,
-- and then a meter that has readings but no consumption is the new one.
listed as (
    select
        messages.message_id,
        registers.serial_number,
        min(registers.line_number) as line_number,
        false as is_removed,
        null::text[] as registers
    from messages
    inner join {{ ref('stg_messages__read_registers') }} as registers
        on messages.file_id = registers.file_id and messages.message_number = registers.message_number
    where
        not exists (
            select 1 from named
            where named.message_id = messages.message_id and named.serial_number = registers.serial_number
        )
    group by messages.message_id, messages.message_type, registers.serial_number
    having messages.message_type = '320' or count(registers.consumption) = 0
),

meters as (
    select * from named
    union all
    select * from listed
)

select
    messages.mprn,
    meters.serial_number,
    meters.is_removed,
    meters.registers,
    messages.metering,
    messages.effective_date,
    messages.market_timestamp,
    messages.message_id,
    messages.message_type,
    messages.file_id,
    meters.line_number
from meters
inner join messages on meters.message_id = messages.message_id
