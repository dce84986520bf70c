-- The consumption that live reads give each run of days. A read counts on every day that it covers, supplied or not. On
-- an interval meter's days only a smart meter's cumulative readings count, and only for a line that has no interval
-- data.
{{ config(materialized='ephemeral') }}

with runs as not materialized (
    select
        runs.*,
        runs.is_supplied and runs.metering = 'interval' as is_interval,
        found.pricing_id is not null as has_intervals
    from {{ ref('int_pricing_runs') }} as runs
    left join (
        select distinct pricing_id from {{ ref('int_runs_from_intervals') }}
        where interval_count > 0
    ) as found on runs.pricing_id = found.pricing_id
    where runs.is_metered
),

spans as not materialized (
    select * from {{ ref('int_read_spans') }}
),

shares as (
    select
        runs.run_id,
        spans.unit,
        spans.message_id,
        spans.serial_number,
        spans.consumption,
        spans.period_end - spans.period_start + 1 as read_day_count,
        spans.period_end between runs.run_start and least(runs.run_end, spans.to_date) as ends_in_run,
        case
            -- A line with no timeslot adds up every register, so no energy may be counted twice. A smart meter's
            -- cumulative readings give way to ordinary reads of the same days, and its day and night registers to its
            -- 24-hour register.
            when runs.timeslot = '' and spans.is_cumulative
                then {{ run_days_if('true') }} * datemultirange({{ days('spans.from_date', 'spans.to_date') }}) - (
                    select coalesce(range_agg({{ days('totals.from_date', 'totals.to_date') }}), '{}')
                    from spans as totals
                    where
                        totals.mprn = spans.mprn
                        and totals.serial_number = spans.serial_number
                        and totals.unit = spans.unit
                        and case
                            when totals.is_cumulative then totals.timeslot = '24H' and spans.timeslot <> '24H'
                            else not runs.is_interval
                        end
                )
            else {{ run_days_if('true') }} * datemultirange({{ days('spans.from_date', 'spans.to_date') }})
        end as covered_days
    from runs
    inner join spans
        on
            runs.account = spans.mprn
            and runs.run_start <= spans.to_date
            and runs.run_end >= spans.from_date
            and runs.timeslot in ('', spans.timeslot)
            and runs.serial_number in ('', spans.serial_number)
    where case when spans.is_cumulative then not runs.has_intervals else not runs.is_interval end
)

select
    run_id,
    sum({{ divide('consumption * ' ~ day_count('covered_days'), 'read_day_count') }}) filter (
        where unit = 'KWH'
    ) as import_kwh,
    sum({{ divide('consumption * ' ~ day_count('covered_days'), 'read_day_count') }}) filter (
        where unit = 'KVH'
    ) as reactive_kvarh,
    max(consumption) filter (where unit = 'KVA' and ends_in_run) as peak_kva,
    coalesce(range_agg(covered_days) filter (where unit = 'KWH'), '{}') as kwh_days,
    coalesce(range_agg(covered_days) filter (where unit = 'KVH'), '{}') as kvarh_days,
    coalesce(range_agg(covered_days) filter (where unit = 'KVA'), '{}') as kva_days
from shares
group by run_id
