-- Each channel of the slice, with the first check that it fails. A smart-meter download has no recipient,
-- so it skips the checks that need one.
with found as materialized (
    select channels.*
    from {{ ref('int_interval_days_touched') }} as touched
    cross join
        lateral (
            select
                sent.file_id,
                sent.channel_number,
                sent.message_number,
                sent.line_number,
                sent.mprn,
                sent.serial_number,
                sent.register as sent_register,
                sent.read_date,
                sent.version_number,
                sent.unit,
                sent.interval_minutes,
                sent.expected_count,
                sent.interval_count,
                sent.interval_fault
            from {{ ref('stg_messages__interval_channels') }} as sent
            where sent.mprn = touched.mprn and sent.read_date = touched.read_date
            offset 0  -- looks each day up, so that the rest of history is never read
        ) as channels
),

channels as (
    select
        channels.*,
        coalesce(registers.counts_as, channels.sent_register) as register,
        registers.register is not null as is_register_known,
        registers.interval_units,
        headers.message_type,
        headers.market_timestamp,
        headers.recipient_id,
        headers.is_northern_code,
        count(*) over (
            partition by
                channels.mprn, channels.read_date, channels.file_id, channels.message_number,
                channels.serial_number, coalesce(registers.counts_as, channels.sent_register)
        ) > 1 as is_repeated
    from found as channels
    inner join {{ ref('stg_messages__headers') }} as headers on channels.file_id = headers.file_id
    left join {{ ref('registers') }} as registers on channels.sent_register = registers.register
),

meters as not materialized (
    select * from {{ ref('int_meters') }}
)

select
    channels.file_id,
    channels.channel_number,
    channels.message_number,
    channels.line_number,
    channels.mprn,
    channels.serial_number,
    channels.register,
    channels.read_date,
    channels.version_number,
    channels.interval_minutes,
    channels.expected_count,
    channels.interval_count,
    channels.message_type,
    channels.market_timestamp,
    meter_points.supplier_unit,
    meter_points.loss_factor_code,
    meter_points.metering,
    meters.generator_id,
    -- An array of the exception's name, what was found, and what was expected.
    case
        when channels.message_type <> 'HDF' and recipients.recipient_id is null
            then array['unknown_recipient', coalesce(channels.recipient_id, 'none')]
        when meter_points.mprn is null
            then array['unknown_meter_point', channels.mprn]
        when meter_points.jurisdiction <> message.jurisdiction
            then array['wrong_jurisdiction', message.jurisdiction, meter_points.jurisdiction]
        when not meter_points.is_supplied
            then array['not_supplied', 'no supply on ' || channels.read_date, coalesce(recipients.participant, 'us')]
        when channels.message_type <> 'HDF' and (meter_points.participant = recipients.participant) is not true
            then array[
                'not_supplied',
                {{ supplier_text('meter_points') }},
                coalesce(recipients.participant, channels.recipient_id || ', which is not valid on that day')
            ]
        when
            meters.mprn is null and not exists (
                select 1 from meters as ever
                where ever.mprn = channels.mprn and ever.serial_number = channels.serial_number
            )
            then array['unknown_meter', channels.serial_number, {{ serial_numbers_at('channels.mprn') }}]
        when meters.mprn is null
            then array['meter_not_installed', 'no row for ' || channels.read_date, channels.serial_number]
        when meters.metering <> 'interval'
            then array['wrong_metering', 'period meter ' || channels.serial_number, 'interval']
        when not channels.is_register_known
            then array['unknown_register', channels.register]
        when channels.register <> all(meters.registers)
            then array['register_not_installed', channels.sent_register, array_to_string(meters.registers, ' ')]
        when (channels.unit = any(string_to_array(channels.interval_units, ' '))) is not true
            then array[
                'wrong_unit',
                channels.unit || ' on register ' || channels.sent_register,
                coalesce(replace(channels.interval_units, ' ', ' or '), 'of an interval register')
            ]
        when channels.interval_fault is not null or channels.is_repeated
            then
                array[
                    'wrong_intervals', coalesce(channels.interval_fault, 'register ' || channels.register || ' twice')
                ]
    end as fault
from channels
left join {{ ref('int_recipients') }} as recipients
    on
        channels.recipient_id = recipients.recipient_id
        and channels.read_date between recipients.from_date and recipients.to_date
cross join
    lateral (
        select case when channels.is_northern_code then 'NI' else recipients.jurisdiction end as jurisdiction
    ) as message
left join {{ ref('int_meter_points') }} as meter_points
    on channels.mprn = meter_points.mprn and channels.read_date between meter_points.from_date and meter_points.to_date
left join meters
    on
        channels.mprn = meters.mprn
        and channels.serial_number = meters.serial_number
        and channels.read_date between meters.from_date and meters.to_date
