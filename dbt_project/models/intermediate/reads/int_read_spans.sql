-- The days on which each live import read counts. Its consumption is spread evenly over all the days that it covers.
-- Where two messages cover a day for one meter, unit and timeslot, any other type beats an estimate (305), and then
-- the later stamped counts. Registers of one message tie, and so add up.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_reads_touched', 'slice_by': ['mprn']},
    indexes=[{'columns': ['mprn']}],
) }}

with ranked as (
    select
        *,
        {{ unclaimed_days(
            days('period_start', 'period_end'),
            'mprn, serial_number, unit, timeslot',
            "kind = 'estimate', market_timestamp desc, message_id desc"
        ) }} as won_days
    from {{ ref('int_register_reads') }}
    where status = 'live' and not is_export and period_start <= period_end
)

select
    ranked.mprn,
    ranked.serial_number,
    ranked.unit,
    ranked.timeslot,
    ranked.message_id,
    ranked.kind = 'cumulative' as is_cumulative,
    ranked.period_start,
    ranked.period_end,
    ranked.consumption,
    lower(span) as from_date,
    upper(span) - 1 as to_date
from ranked
cross join lateral unnest(ranked.won_days) as span
