-- The days of each run on which each live read counts: every day that it covers, supplied or not. On an interval
-- meter's days only a smart meter's cumulative readings count, and only for a line that has no interval data, or whose
-- gap they fill.
{{ config(materialized='ephemeral') }}

with runs as not materialized (
    select
        runs.*,
        runs.is_supplied and runs.metering = 'interval' as is_interval,
        found.pricing_id is not null as has_intervals
    from {{ ref('int_pricing_runs') }} as runs
    left join (
        select pricing_id from {{ ref('int_runs_from_intervals') }}
        where interval_count > 0
        except
        select pricing_id from {{ ref('int_pricings_filled') }}
    ) as found on runs.pricing_id = found.pricing_id
    where runs.is_metered
),

spans as not materialized (
    select * from {{ ref('int_read_spans') }}
)

select
    runs.run_id,
    runs.pricing_id,
    runs.rate_run_id,
    spans.unit,
    spans.message_id,
    spans.serial_number,
    spans.timeslot,
    spans.is_cumulative,
    spans.from_date,
    spans.to_date,
    spans.consumption,
    spans.period_end - spans.period_start + 1 as read_day_count,
    spans.period_end between runs.run_start and least(runs.run_end, spans.to_date) as ends_in_run,
    -- Whether it matters how the read divides. Operators spread an ordinary read evenly over a line's rates, but they
    -- may have had a midnight reading that we lack.
    case
        when spans.is_cumulative or runs.has_repeated_days
            then spans.from_date < runs.run_start or spans.to_date > runs.run_end
        else spans.from_date < runs.line_start or spans.to_date > runs.line_end
    end as is_shared,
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
