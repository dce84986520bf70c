-- The accepted channels of each meter, register and day, from the first stamped to the last.
{{ config(materialized='ephemeral') }}

with checked as not materialized (
    select * from {{ ref('int_interval_channels_checked') }}
)

select
    checked.*,
    row_number() over history as version_rank,
    {{ local_date('checked.market_timestamp') }} as known_from,
    coalesce({{ local_date('lead(checked.market_timestamp) over history') }} - 1, {{ last_day() }}) as known_to
from checked
inner join {{ ref('stg_ops__files') }} as files on checked.file_id = files.file_id
where
    not exists (
        select 1 from checked as faulty
        where
            faulty.fault is not null
            and faulty.file_id = checked.file_id
            and faulty.message_number = checked.message_number
    )
window history as (
    partition by checked.mprn, checked.read_date, checked.serial_number, checked.register
    order by checked.market_timestamp, checked.version_number nulls first, files.sha256, checked.channel_number
)
