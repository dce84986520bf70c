-- Nearly every channel counts, as it was sent, from its message's day onwards. Only the others are stored here.
{{ config(meta={
    'slice': 'int_interval_days_touched', 'slice_by': ['mprn', 'read_date'], 'index_by': ['mprn, read_date'],
}) }}

select
    channels.mprn,
    channels.read_date,
    channels.file_id,
    channels.channel_number,
    versions.mprn is not null as has_counted,
    versions.known_to,
    versions.interval_minutes,
    versions.merged_watts,
    versions.merged_statuses
from {{ ref('int_interval_channels_checked') }} as channels
left join {{ ref('int_interval_versions') }} as versions on {{ is_channel('channels', 'versions') }}
where versions.mprn is null or versions.known_to < {{ last_day() }} or versions.merged_watts is not null
