-- Messages that arrived after one that replaces them. Publishing copies these notes into the process log.
{{ config(meta={'log_as': 'stale'}) }}

with added as (
    select file_id from {{ ref('int_files_added') }}
),

reads as not materialized (
    select * from {{ ref('int_read_messages') }}
),

channels as not materialized (
    select * from {{ ref('int_interval_channels_checked') }}
    where fault is null
),

stale as (
    select
        reads.file_id,
        reads.line_number,
        reads.message_type,
        reads.mprn
    from {{ ref('int_read_messages_accepted') }} as reads
    where
        reads.status = 'superseded' and exists (
            select 1 from reads as later
            where
                later.mprn = reads.mprn
                and later.message_type = reads.message_type
                and later.networks_reference = reads.networks_reference
                and later.status <> 'exception'
                and later.market_timestamp > reads.market_timestamp
                and later.file_id < reads.file_id
        )
    union all
    select
        channels.file_id,
        channels.line_number,
        channels.message_type,
        channels.mprn
    from channels
    where exists (
        select 1 from channels as later
        where
            later.mprn = channels.mprn
            and later.read_date = channels.read_date
            and later.serial_number = channels.serial_number
            and later.register = channels.register
            and later.market_timestamp > channels.market_timestamp
            and later.file_id < channels.file_id
    )
)

select
    file_id,
    format(
        'line %s: the %s for %s arrived after a later one that supersedes it', line_number, message_type, mprn
    ) as message
from stale
where file_id in (select added.file_id from added)
