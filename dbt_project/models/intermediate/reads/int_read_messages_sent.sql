-- Every read and withdrawal with its header. A message's jurisdiction is its recipient's, unless an old Northern type
-- code says otherwise.
{{ config(materialized='ephemeral') }}

select
    {{ message_id('headers.sha256', 'reads.message_number') }} as message_id,
    reads.*,
    headers.message_type,
    headers.market_timestamp,
    headers.recipient_id,
    types.kind,
    types.withdrawn_by,
    recipients.participant,
    recipients.recipient_id is not null as is_recipient_known,
    case when headers.is_northern_code then 'NI' else recipients.jurisdiction end as jurisdiction
from {{ ref('stg_messages__reads') }} as reads
inner join {{ ref('stg_messages__headers') }} as headers on reads.file_id = headers.file_id
inner join {{ ref('read_types') }} as types on headers.message_type = types.message_type
left join {{ ref('int_recipients') }} as recipients
    on
        headers.recipient_id = recipients.recipient_id
        and coalesce(reads.read_date, {{ local_date('headers.market_timestamp') }})
        between recipients.from_date and recipients.to_date
