-- Where a message disagrees with the meters table. Cumulative readings are accepted from interval meters too.
{{ config(materialized='ephemeral') }}

with covered as not materialized (
    select * from {{ ref('int_read_meters_covered') }}
),

meters as not materialized (
    select * from {{ ref('int_meters') }}
),

-- Nearly every read is of a period meter that has one row for all of its days.
doubtful as (
    select
        covered.*,
        case
            when covered.meter_start is not null
                then datemultirange({{ days('covered.meter_start', 'covered.read_date') }})
        end as checked_days,
        installed.*
    from covered
    cross join
        lateral (
            select
                range_agg({{ days('meters.from_date', 'meters.to_date') }}) as installed_days,
                range_agg({{ days('meters.from_date', 'meters.to_date') }}) filter (
                    where meters.metering = 'interval' and covered.kind <> 'cumulative'
                ) as interval_days
            from meters
            where meters.mprn = covered.mprn and meters.serial_number = covered.serial_number
        ) as installed
    where not exists (
        select 1 from meters
        where
            meters.mprn = covered.mprn
            and meters.serial_number = covered.serial_number
            and meters.from_date <= covered.meter_start
            and meters.to_date >= covered.read_date
            and (meters.metering = 'period' or covered.kind = 'cumulative')
    )
)

select
    message_id,
    'unknown_meter' as exception,
    serial_number as found,
    {{ serial_numbers_at('doubtful.mprn') }} as expected,
    null::datemultirange as checked_days,
    null::datemultirange as wrong_days
from doubtful
where installed_days is null
union all
select
    message_id,
    'meter_not_installed',
    'no row',
    serial_number,
    checked_days,
    checked_days - installed_days
from doubtful
where not installed_days @> checked_days
union all
select
    message_id,
    'wrong_metering',
    'interval meter ' || serial_number,
    'period',
    checked_days,
    checked_days * interval_days
from doubtful
where interval_days && checked_days
union all
select
    message_id,
    'mixed_timeslots',
    mixed_timeslots || ' on meter ' || serial_number,
    null,
    null,
    null
from covered
where mixed_timeslots is not null
