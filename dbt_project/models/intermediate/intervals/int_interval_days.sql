-- The interval data that counts now, with its values.
{{ config(materialized='ephemeral') }}

select
    versions.mprn,
    versions.serial_number,
    versions.register,
    versions.read_date,
    versions.interval_minutes,
    versions.interval_count,
    versions.expected_count,
    coalesce(versions.merged_watts, (
        select channels.watts from {{ ref('stg_messages__interval_channels') }} as channels
        where {{ is_channel('channels', 'versions') }}
    )) as watts
from {{ ref('int_interval_versions') }} as versions
where versions.known_to = {{ last_day() }}
