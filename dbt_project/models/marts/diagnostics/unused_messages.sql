{{ config(materialized='view') }}

select
    regexp_replace(messages.message_type, '^N', '') as message_type,
    count(*) as message_count,
    max(messages.market_timestamp) as last_market_timestamp
from {{ source('raw', 'unused_messages') }} as messages
inner join {{ source('ops', 'files') }} as files on messages.file_id = files.file_id
where {{ is_published('files', 'messages') }}
group by regexp_replace(messages.message_type, '^N', '')
