{{ config(materialized='view') }}

with bodies as (
    select
        reads.file_id,
        reads.message_number,
        reads.line_number,
        reads.mprn,
        reads.read_date,
        reads.networks_reference,
        {{ fields_of('reads') }} || jsonb_strip_nulls(jsonb_build_object(
            'registers', (
                select jsonb_agg({{ fields_of('registers') }} - 'register_number' order by registers.register_number)
                from {{ source('raw', 'read_registers') }} as registers
                where registers.file_id = reads.file_id and registers.message_number = reads.message_number
            ),
            'usage_factors', (
                select
                    jsonb_agg(
                        {{ fields_of('factors') }}
                        order by factors.line_number, factors.effective_date, factors.timeslot
                    )
                from {{ source('raw', 'usage_factors') }} as factors
                where factors.file_id = reads.file_id and factors.message_number = reads.message_number
            ),
            'meters', {{ meters_stated_by('reads') }}
        )) as content
    from {{ source('raw', 'read_messages') }} as reads
    union all
    select
        channels.file_id,
        channels.message_number,
        min(channels.line_number) as line_number,
        channels.mprn,
        channels.read_date,
        null as networks_reference,
        jsonb_build_object(
            'mprn', channels.mprn,
            'read_date', channels.read_date,
            'channels', jsonb_agg(
                {{ fields_of('channels') }}
                - array['channel_number', 'mprn', 'read_date']
                - array['small_watts', 'interval_count', 'peak_watts', 'total_watts']
                || jsonb_build_object('watts', {{ watts_of('channels') }})
                order by channels.channel_number
            )
        ) as content
    from {{ source('raw', 'interval_channels') }} as channels
    group by channels.mprn, channels.read_date, channels.file_id, channels.message_number
    union all
    select
        portfolio.file_id,
        portfolio.message_number,
        portfolio.line_number,
        portfolio.mprn,
        portfolio.effective_date as read_date,
        null as networks_reference,
        {{ fields_of('portfolio') }} || jsonb_strip_nulls(jsonb_build_object(
            'meters', {{ meters_stated_by('portfolio') }}
        )) as content
    from {{ source('raw', 'portfolio_messages') }} as portfolio
),

sent as (
    select
        bodies.*,
        false as is_unused,
        headers.message_type as sent_message_type,
        headers.market_timestamp,
        headers.schema_version,
        headers.transaction_reference,
        headers.sender,
        headers.recipient_id
    from bodies
    inner join {{ source('raw', 'message_headers') }} as headers on bodies.file_id = headers.file_id
    union all
    select
        file_id,
        1,
        line_number,
        null,
        null,
        null,
        '{}',
        true,
        message_type,
        market_timestamp,
        schema_version,
        transaction_reference,
        sender,
        recipient_id
    from {{ source('raw', 'unused_messages') }}
),

messages as (
    select
        sent.*,
        regexp_replace(sent.sent_message_type, '^N', '') as message_type,
        files.file_name,
        {{ message_id('files.sha256', 'sent.message_number') }} as message_id,
        case
            when sent.sent_message_type like 'N%' then 'NI'
            else (
                select recipients.jurisdiction from {{ ref('recipients') }} as recipients
                where recipients.recipient_id = upper(sent.recipient_id)
                order by
                    {{ days('recipients.valid_from', 'recipients.valid_to') }}
                    @> coalesce(sent.read_date, {{ local_date('sent.market_timestamp') }}) desc,
                    recipients.valid_from desc nulls last
                limit 1
            )
        end as jurisdiction,
        coalesce(
            {{ version_numbers('sent.schema_version') }}
            < {{ version_numbers("published.settings ->> 'harmonisation_schema'") }},
            {{ local_date('sent.market_timestamp') }} < (published.settings ->> 'harmonisation_date')::date
        ) as is_old
    from sent
    inner join {{ source('ops', 'files') }} as files on sent.file_id = files.file_id
    cross join {{ published_build() }}
    where {{ is_published('files', 'sent') }}
)

select
    messages.mprn,
    messages.market_timestamp,
    messages.message_type,
    messages.read_date,
    messages.networks_reference,
    case
        when messages.is_unused then 'unused'
        when exceptions.exception is not null then 'exception'
        else coalesce(fates.status, portfolio.status, 'accepted')
    end as status,
    exceptions.exception,
    exceptions.detail,
    messages.jurisdiction,
    messages.sent_message_type like 'N%'
    or (messages.is_old and messages.jurisdiction is not distinct from 'NI') as is_pre_harmonisation,
    messages.sent_message_type,
    messages.schema_version,
    messages.transaction_reference,
    messages.sender,
    messages.recipient_id,
    messages.file_name,
    messages.line_number,
    messages.message_id,
    messages.content
from messages
left join {{ ref('read_messages') }} as fates
    on messages.mprn = fates.mprn and messages.message_id = fates.message_id
left join {{ ref('portfolio_messages') }} as portfolio
    on messages.mprn = portfolio.mprn and messages.message_id = portfolio.message_id
left join {{ ref('message_exceptions') }} as exceptions
    on messages.mprn = exceptions.mprn and messages.message_id = exceptions.message_id
