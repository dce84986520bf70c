-- What we knew of each register on the day of an exchange, from known_from to known_to. The old and the new meter
-- share the day: a quarter-hour is known when either has it. Where a side has several meters, all of them must.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_exchange_days_touched', 'slice_by': ['mprn']},
    indexes=[{'columns': ['mprn', 'exchange_date']}],
) }}

with exchanged as (
    select * from {{ ref('int_meters_exchanged') }}
    where mprn in (select touched.mprn from {{ ref('int_exchange_days_touched') }} as touched)
),

sent as (
    select
        exchanged.*,
        versions.*
    from exchanged
    cross join
        lateral (
            select
                held.known_from,
                held.known_to,
                held.interval_minutes,
                held.interval_count = held.expected_count as is_complete,
                coalesce(held.merged_watts, (
                    select channels.watts from {{ ref('stg_messages__interval_channels') }} as channels
                    where {{ is_channel('channels', 'held') }}
                )) as watts
            from {{ ref('int_interval_versions') }} as held
            where
                held.mprn = exchanged.mprn
                and held.read_date = exchanged.exchange_date
                and held.serial_number = exchanged.serial_number
                and held.register = exchanged.register
            offset 0  -- looks each day up, so that the rest of history is never read
        ) as versions
),

epochs as (
    {{ knowledge_epochs('sent') }}
),

meters as (
    select
        exchanged.*,
        epochs.known_from,
        epochs.known_to,
        coalesce(sent.is_complete, false) as is_complete,
        (
            select coalesce(range_agg(int4range(quarter_hour, quarter_hour + 1)), '{}')
            from generate_series(1, 100) as quarter_hour
            where {{ watts_in_quarter_hour('sent', 'quarter_hour') }} is not null
        ) as quarter_hours
    from exchanged
    inner join epochs on exchanged.mprn = epochs.mprn
    left join sent
        on
            exchanged.mprn = sent.mprn
            and exchanged.exchange_date = sent.exchange_date
            and exchanged.serial_number = sent.serial_number
            and exchanged.register = sent.register
            and epochs.known_from between sent.known_from and sent.known_to
),

shared_days as (
    select
        mprn,
        exchange_date,
        register,
        known_from,
        known_to,
        array_agg(serial_number order by serial_number) filter (where not is_new) as old_serial_numbers,
        array_agg(serial_number order by serial_number) filter (where is_new) as new_serial_numbers,
        count(*) filter (where not is_complete)::integer as partial_meter_count,
        range_intersect_agg(quarter_hours) filter (where not is_new)
        + range_intersect_agg(quarter_hours) filter (where is_new) as known_quarter_hours
    from meters
    group by mprn, exchange_date, register, known_from, known_to
)

select
    *,
    known_quarter_hours @> int4range(1, 2 * {{ half_hours_in('exchange_date') }}, '[]') as is_whole
from shared_days
where not isempty(known_quarter_hours)
