-- Where a message disagrees with its recipient or its meter point. A smart-meter download has no recipient, and a
-- withdrawal needs only a known recipient and MPRN. A tariff or profile may change inside a read, so the one that the
-- read states is wrong only if it is ours on none of its days.
{{ config(materialized='ephemeral') }}

with messages as not materialized (
    select
        messages.*,
        coalesce(covered.message_start, messages.read_date, {{ last_day() }}) as period_start,
        coalesce(messages.read_date, {{ last_day() }}) as period_end
    from {{ ref('int_read_messages_selected') }} as messages
    left join (
        select distinct
            message_id,
            message_start
        from {{ ref('int_read_meters_covered') }}
    ) as covered on messages.message_id = covered.message_id
),

meter_points as not materialized (
    select * from {{ ref('int_meter_points') }}
),

faults as (
    select
        messages.message_id,
        checks.exception,
        checks.found,
        checks.expected,
        case when checks.is_by_day then {{ days('messages.period_start', 'messages.period_end') }} end as checked_days,
        {{ days('ours.from_date', 'ours.to_date') }} as row_days
    from messages
    left join meter_points as ours
        on messages.mprn = ours.mprn and messages.period_start <= ours.to_date and messages.period_end >= ours.from_date
    cross join
        lateral (
            select
                'unknown_recipient',
                false,
                messages.recipient_id,
                null
            where messages.message_type <> 'HDF' and not messages.is_recipient_known
            union all
            select
                'unknown_meter_point',
                false,
                messages.mprn,
                null
            where ours.mprn is null
            union all
            select
                'wrong_jurisdiction',
                false,
                messages.jurisdiction,
                ours.jurisdiction
            where messages.jurisdiction <> ours.jurisdiction and messages.period_end <= ours.to_date
            union all
            select
                'not_supplied',
                true,
                case when ours.is_supplied then {{ supplier_text('ours') }} else 'no supply' end,
                coalesce(messages.participant, 'the participant of recipient ' || messages.recipient_id, 'us')
            where
                not ours.is_supplied
                or (messages.message_type <> 'HDF' and (ours.participant = messages.participant) is not true)
            union all
            select
                'wrong_tariff',
                true,
                messages.duos_tariff,
                ours.duos_tariff
            where
                messages.duos_tariff <> ours.duos_tariff and not exists (
                    select 1 from meter_points as agreeing
                    where
                        agreeing.mprn = messages.mprn
                        and agreeing.duos_tariff = messages.duos_tariff
                        and agreeing.from_date <= messages.period_end
                        and agreeing.to_date >= messages.period_start
                )
            union all
            select
                'wrong_profile',
                true,
                messages.load_profile,
                ours.load_profile
            where
                messages.load_profile <> ours.load_profile and not exists (
                    select 1 from meter_points as agreeing
                    where
                        agreeing.mprn = messages.mprn
                        and agreeing.load_profile = messages.load_profile
                        and agreeing.from_date <= messages.period_end
                        and agreeing.to_date >= messages.period_start
                )
        ) as checks (exception, is_by_day, found, expected)
    where messages.kind <> 'withdrawal' or checks.exception in ('unknown_recipient', 'unknown_meter_point')
)

select
    message_id,
    exception,
    string_agg(distinct found, ' and ' order by found) as found,
    string_agg(distinct expected, ' and ' order by expected) as expected,
    datemultirange(checked_days) as checked_days,
    range_agg(checked_days * row_days) as wrong_days
from faults
group by message_id, exception, checked_days
