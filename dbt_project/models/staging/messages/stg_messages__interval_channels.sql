-- Join stg_messages__headers to keep only the channels that count.
select
    file_id,
    channel_number,
    message_number,
    line_number,
    mprn,
    {{ without_leading_zeros('serial_number') }} as serial_number,
    register,
    read_date,
    version_number,
    upper(unit) as unit,
    interval_minutes,
    {{ expected_count('channels') }}::smallint as expected_count,
    interval_count,
    {{ watts_of('channels') }} as watts,
    statuses,
    interval_fault
from {{ source('raw', 'interval_channels') }} as channels
