{{ config(materialized='view') }}

select
    sources.mprn,
    sources.serial_number,
    sources.register,
    sources.read_date,
    sources.interval_count::integer,
    sources.expected_count::integer,
    {{ kwh('sources.total_watts', 'sources.interval_minutes') }} as energy,
    sources.peak_watts * 0.001 as peak,
    sources.interval_minutes::integer,
    headers.market_timestamp,
    files.file_name,
    (
        select channels.line_number from {{ source('raw', 'interval_channels') }} as channels
        where {{ is_channel('channels', 'sources') }}
    ) as line_number
from {{ ref('interval_day_sources') }} as sources
left join {{ source('raw', 'message_headers') }} as headers on sources.file_id = headers.file_id
left join {{ source('ops', 'files') }} as files on sources.file_id = files.file_id
where sources.known_to = {{ last_day() }}
