-- Every read and withdrawal with its status. An accepted read is live from known_from to known_to, which is open unless
-- it has been superseded or withdrawn. Withdrawing a read does not bring back the one that it superseded.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_reads_touched', 'slice_by': ['mprn']},
    indexes=[{'columns': ['mprn']}],
) }}

with types as (
    select * from {{ ref('exception_types') }}
),

withdrawals as (
    select * from {{ ref('int_withdrawals_matched') }}
),

faults as (
    select
        faults.message_id,
        faults.exception,
        faults.found,
        faults.expected,
        faults.wrong_days - coalesce(lapsed.lapsed_days, '{}') as wrong_days,
        faults.checked_days - coalesce(lapsed.lapsed_days, '{}') as checked_days
    from {{ ref('int_read_faults') }} as faults
    left join {{ ref('int_opening_dates_lapsed') }} as lapsed on faults.message_id = lapsed.message_id
),

failing as (
    select * from faults
    where {{ fails_check('faults.wrong_days', 'faults.checked_days') }}
),

-- The reads that a later, accepted version replaces. These are excused from disagreeing with the portfolio. A read
-- whose later versions all fail is not excused, or it would become live again.
replaced as (
    select earlier.message_id
    from {{ ref('int_reads_taken_back') }} as taken_back
    inner join {{ ref('int_read_messages_selected') }} as earlier on taken_back.message_id = earlier.message_id
    inner join {{ ref('int_read_messages_selected') }} as later
        on
            earlier.mprn = later.mprn
            and earlier.message_type = later.message_type
            and earlier.networks_reference = later.networks_reference
            and (earlier.market_timestamp, earlier.message_id) < (later.market_timestamp, later.message_id)
    where not exists (
        select 1 from failing
        where failing.message_id = later.message_id
    )
),

failed as (
    select distinct on (faults.message_id)
        faults.message_id,
        faults.exception,
        faults.found || coalesce(' on ' || {{ days_text('faults.wrong_days') }}, '') as found,
        faults.expected
    from failing as faults
    inner join types on faults.exception = types.exception
    where
        not {{ is_about_the_portfolio('faults.exception') }}
        or faults.message_id not in (select replaced.message_id from replaced)
    order by faults.message_id, types.check_order, faults.found, faults.expected
),

exceptions as (
    select * from failed
    union all
    select
        withdrawals.message_id,
        case withdrawals.type_count
            when 0 then 'withdrawal_unmatched' when 1 then 'withdrawal_of_exception' else 'withdrawal_ambiguous'
        end,
        coalesce(failed.exception, withdrawals.types),
        withdrawals.networks_reference
    from withdrawals
    left join failed on withdrawals.withdrawn_message_id = failed.message_id
    where withdrawals.type_count <> 1 or failed.message_id is not null
),

withdrawn as (
    select
        withdrawn_message_id as message_id,
        min(market_timestamp) as withdrawn_at
    from withdrawals
    group by withdrawn_message_id
),

fates as (
    select
        messages.*,
        exceptions.exception,
        format(types.wording, exceptions.found, exceptions.expected) as detail,
        withdrawn.withdrawn_at,
        case
            when messages.networks_reference is not null and messages.kind not in ('withdrawal', 'cumulative')
                then lead(messages.market_timestamp) over versions
        end as superseded_at
    from {{ ref('int_read_messages_selected') }} as messages
    left join exceptions on messages.message_id = exceptions.message_id
    left join types on exceptions.exception = types.exception
    left join withdrawn on messages.message_id = withdrawn.message_id
    window versions as (
        partition by messages.mprn, messages.message_type, messages.networks_reference, exceptions.exception is null
        order by messages.market_timestamp, messages.message_id
    )
)

select
    message_id,
    file_id,
    message_number,
    line_number,
    mprn,
    message_type,
    kind,
    networks_reference,
    read_date,
    market_timestamp,
    exception,
    case when exception is not null then detail end as detail,
    case
        when exception is not null then 'exception'
        when withdrawn_at is not null then 'withdrawn'
        when superseded_at is not null then 'superseded'
        else 'live'
    end as status,
    {{ local_date('market_timestamp') }} as known_from,
    coalesce({{ local_date('least(withdrawn_at, superseded_at)') }} - 1, {{ last_day() }}) as known_to
from fates
