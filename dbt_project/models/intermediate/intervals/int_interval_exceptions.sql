-- One bad channel makes its whole message an exception, under the first check that any of its channels fails.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_interval_days_touched', 'slice_by': ['mprn', 'read_date']},
    indexes=[{'columns': ['mprn', 'read_date']}],
) }}

select distinct on (channels.file_id, channels.message_number)
    channels.file_id,
    channels.message_number,
    channels.line_number,
    channels.mprn,
    channels.read_date,
    channels.message_type,
    channels.market_timestamp,
    types.exception,
    format(types.wording, channels.fault[2], channels.fault[3]) as detail
from {{ ref('int_interval_channels_checked') }} as channels
inner join {{ ref('exception_types') }} as types on channels.fault[1] = types.exception
where channels.fault is not null
order by channels.file_id, channels.message_number, types.check_order, channels.channel_number
