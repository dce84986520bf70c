-- The usage factors of each run of days, as they stood from known_from to known_to. A day takes one message's factors,
-- so that old timeslots lapse: the latest stamped whose actual ones cover it, else that whose estimated ones took
-- effect last. An analyst's override beats both, whatever was known when.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_reads_touched', 'slice_by': ['mprn']},
    indexes=[{'columns': ['mprn']}],
) }}

with stated as not materialized (
    select * from {{ ref('int_usage_factors_stated') }}
    where effective_date <= to_date
),

-- An epoch is a stretch of time in which none of a meter point's messages arrived or was taken back.
epochs as (
    {{ knowledge_epochs('stated') }}
),

-- Each factor wins the days that no better one covers. A message's actual factors rank equally, as do its estimated
-- ones, so that its timeslots do not take days from one another.
ranked as (
    select
        stated.mprn,
        stated.message_id,
        stated.timeslot,
        stated.is_actual,
        stated.usage_factor_kwh,
        epochs.known_from,
        epochs.known_to,
        {{ unclaimed_days(
            days('stated.effective_date', 'stated.to_date'),
            'stated.mprn, epochs.known_from',
            'stated.is_actual desc, case when not stated.is_actual then stated.rank_date end desc,
            stated.market_timestamp desc, stated.message_id desc'
        ) }} as won_days
    from stated
    inner join epochs on stated.mprn = epochs.mprn and epochs.known_from between stated.known_from and stated.known_to
),

overrides as (
    select * from (
        select
            *,
            {{ unclaimed_days(days('valid_from', 'valid_to'), 'mprn, timeslot', 'decision_id desc') }} as won_days
        from {{ ref('stg_ops__usage_factor_overrides') }}
        where mprn in (select touched.mprn from {{ ref('int_reads_touched') }} as touched)
    ) as decided
    where usage_factor_kwh is not null
),

overridden as (
    select
        mprn,
        timeslot,
        range_agg(won_days) as overridden_days
    from overrides
    group by mprn, timeslot
),

runs as (
    select
        ranked.mprn,
        ranked.timeslot,
        ranked.usage_factor_kwh,
        ranked.is_actual,
        ranked.message_id,
        null::bigint as decision_id,
        ranked.known_from,
        ranked.known_to,
        unnest(ranked.won_days - coalesce(overridden.overridden_days, '{}')) as run
    from ranked
    left join overridden on ranked.mprn = overridden.mprn and ranked.timeslot = overridden.timeslot
    union all
    select
        mprn,
        timeslot,
        usage_factor_kwh,
        false,
        null,
        decision_id,
        {{ first_day() }},
        {{ last_day() }},
        unnest(won_days)
    from overrides
),

-- A run of days that is the same in neighbouring epochs becomes one row.
lasting as (
    select
        mprn,
        timeslot,
        usage_factor_kwh,
        is_actual,
        message_id,
        decision_id,
        run,
        unnest(range_agg({{ days('known_from', 'known_to') }})) as known
    from runs
    group by mprn, timeslot, usage_factor_kwh, is_actual, message_id, decision_id, run
)

select
    mprn,
    timeslot,
    lower(run) as from_date,
    upper(run) - 1 as to_date,
    lower(known) as known_from,
    upper(known) - 1 as known_to,
    usage_factor_kwh,
    is_actual,
    message_id,
    decision_id
from lasting
