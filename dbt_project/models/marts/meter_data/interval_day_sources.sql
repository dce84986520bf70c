-- The channels of the files that the published build took, as interval_revisions amends them.
{{ config(materialized='view', meta={'holds_still': true}) }}

select
    channels.mprn,
    {{ without_leading_zeros('channels.serial_number') }} as serial_number,
    coalesce(codes.counts_as, channels.register) as register,
    channels.read_date,
    {{ local_date('headers.market_timestamp') }} as known_from,
    coalesce(revisions.known_to, {{ last_day() }}) as known_to,
    coalesce(revisions.interval_minutes, channels.interval_minutes)::integer as interval_minutes,
    coalesce(cardinality(revisions.merged_watts), {{ expected_count('channels') }}) as expected_count,
    {% for column, total in [('interval_count', 'count'), ('peak_watts', 'max'), ('total_watts', 'sum')] %}
    case
        when revisions.merged_watts is null then channels.{{ column }}
        else (select {{ total }}(merged.watts) from unnest(revisions.merged_watts) as merged (watts))
    end::bigint as {{ column }},
    {% endfor %}
    coalesce(revisions.merged_watts, {{ watts_of('channels') }}) as watts,
    coalesce(revisions.merged_statuses, channels.statuses) as statuses,
    headers.message_type as sent_message_type,
    headers.market_timestamp,
    files.file_name,
    channels.line_number,
    channels.register as sent_register
from {{ source('raw', 'interval_channels') }} as channels
inner join {{ source('raw', 'message_headers') }} as headers on channels.file_id = headers.file_id
inner join {{ source('ops', 'files') }} as files on channels.file_id = files.file_id
left join {{ ref('register_codes') }} as codes on channels.register = codes.register
left join {{ ref('interval_revisions') }} as revisions on {{ is_channel('channels', 'revisions') }}
where
    revisions.has_counted is not false
    and {{ is_published('files', 'headers') }}
