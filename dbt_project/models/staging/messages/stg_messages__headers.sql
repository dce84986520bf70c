-- A point-in-time build leaves out the messages that were stamped after its moment.
select
    headers.file_id,
    files.file_name,
    files.sha256,
    regexp_replace(headers.message_type, '^N', '') as message_type,
    headers.message_type like 'N%' as is_northern_code,
    headers.schema_version,
    headers.transaction_reference,
    headers.market_timestamp,
    headers.sender,
    upper(headers.recipient_id) as recipient_id
from {{ source('raw', 'message_headers') }} as headers
inner join {{ ref('stg_ops__files') }} as files on headers.file_id = files.file_id
where {{ is_by('headers.market_timestamp', 'as_of') }}
