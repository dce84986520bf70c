-- The billed energy lines whose interval data has a gap, and whose meters each have a cumulative reading at both ends
-- of the line. The readings then give the energy in place of the intervals.
{{ config(materialized='ephemeral') }}

with needs as (
    select
        runs.pricing_id,
        runs.account,
        coalesce(nullif(runs.timeslot, ''), '24H') as timeslot,
        meters.serial_number,
        range_agg({{ days('greatest(runs.run_start, meters.from_date)', 'least(runs.run_end, meters.to_date)') }})
            as needed_days
    from {{ ref('int_pricing_runs') }} as runs
    left join {{ ref('int_meters') }} as meters on {{ is_import_meter_of('meters', 'runs') }}
    where
        runs.pricing_id in (
            select gaps.pricing_id from {{ ref('int_runs_from_intervals') }} as gaps
            where gaps.missing_days is not null
        )
        and runs.determinant = 'energy'
        and runs.origin = 'sheet'
        and runs.is_supplied
        and runs.metering = 'interval'
    group by runs.pricing_id, runs.account, runs.timeslot, meters.serial_number
)

select needs.pricing_id
from needs
cross join
    lateral (
        select range_agg({{ days('spans.from_date', 'spans.to_date') }}) as read_days
        from {{ ref('int_read_spans') }} as spans
        where
            needs.account = spans.mprn
            and needs.serial_number = spans.serial_number
            and needs.timeslot = spans.timeslot
            and spans.unit = 'KWH'
            and spans.is_cumulative
            and needs.needed_days @> {{ days('spans.period_start', 'spans.period_end') }}
    ) as found
group by needs.pricing_id
having bool_and(needs.needed_days is not distinct from found.read_days)
