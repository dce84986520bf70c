-- The import energy of each run in its timeslot, its reactive energy, and the supplied days that lack what its
-- determinant needs: every interval, or a live read.
with handovers as (
    -- Where a period meter gives way to an interval meter, both measure part of that day, and nothing says which of
    -- them a line bills. So the day is unknown to a line that the old meter's last read is for.
    select
        runs.run_id,
        range_agg({{ days('spans.to_date', 'spans.to_date') }}) as shared_days
    from {{ ref('int_pricing_runs') }} as runs
    inner join {{ ref('int_read_spans') }} as spans
        on
            runs.account = spans.mprn
            and runs.run_start = spans.to_date
            and runs.timeslot in ('', spans.timeslot)
            and runs.serial_number in ('', spans.serial_number)
    inner join {{ ref('int_meters') }} as meters
        on spans.mprn = meters.mprn and spans.serial_number = meters.serial_number and spans.to_date = meters.to_date
    where runs.metering = 'interval' and meters.metering = 'period' and not spans.is_cumulative
    group by runs.run_id
),

-- One meter's cumulative readings do not stand in for those of another beside it.
unread_meters as (
    select
        runs.run_id,
        range_agg(
            {{ run_days_if('true') }} * datemultirange({{ days('meters.from_date', 'meters.to_date') }}) - (
                select coalesce(range_agg({{ days('spans.from_date', 'spans.to_date') }}), '{}')
                from {{ ref('int_read_spans') }} as spans
                where
                    meters.mprn = spans.mprn
                    and meters.serial_number = spans.serial_number
                    and runs.timeslot in ('', spans.timeslot)
                    and spans.unit = 'KWH'
                    and spans.is_cumulative
            )
        ) as unread_days
    from {{ ref('int_pricing_runs') }} as runs
    inner join {{ ref('int_meters') }} as meters on {{ is_import_meter_of('meters', 'runs') }}
    where
        runs.origin = 'sheet'
        and runs.needs_kwh_reads
        and runs.run_id in (
            select gaps.run_id from {{ ref('int_runs_from_intervals') }} as gaps
            where gaps.missing_days is not null
        )
    group by runs.run_id
),

sources as (
    select
        runs.run_id,
        runs.is_supplied,
        runs.is_supplied and runs.metering = 'interval' and reads.run_id is null as is_from_intervals,
        datemultirange({{ days('runs.run_start', 'runs.run_end') }}) as run_days,
        intervals.run_id is not null as needs_intervals,
        -- On the day of an exchange, one of the meters may rightly have no interval in the timeslot.
        coalesce(intervals.import_kwh, case when runs.needs_import and intervals.missing_days is null then 0 end)
            as interval_kwh,
        intervals.reactive_kvarh as interval_kvarh,
        intervals.interval_count,
        nullif(coalesce(intervals.missing_days, '{}') + coalesce(handovers.shared_days, '{}'), '{}') as missing_days,
        reads.import_kwh,
        reads.reactive_kvarh,
        reads.peak_kva,
        reads.has_shared_read,
        handovers.run_id is not null as has_handover,
        -- The days with every kind of read that the determinant needs, and the days with any of them.
        coalesce(
            {{ run_days_if('runs.needs_kwh_reads or runs.needs_kvarh_reads or runs.needs_kva_reads') }}
            * case when runs.needs_kwh_reads then reads.kwh_days else '{(,)}' end
            * case when runs.needs_kvarh_reads then reads.kvarh_days else '{(,)}' end
            * case when runs.needs_kva_reads then reads.kva_days else '{(,)}' end,
            '{}'
        ) - coalesce(unread_meters.unread_days, '{}') as complete_days,
        case when runs.needs_kwh_reads then reads.kwh_days else '{}' end
        + case when runs.needs_kvarh_reads then reads.kvarh_days else '{}' end
        + case when runs.needs_kva_reads then reads.kva_days else '{}' end as found_days
    from {{ ref('int_pricing_runs') }} as runs
    left join {{ ref('int_runs_from_intervals') }} as intervals on runs.run_id = intervals.run_id
    left join {{ ref('int_runs_from_reads') }} as reads on runs.run_id = reads.run_id
    left join handovers on runs.run_id = handovers.run_id
    left join unread_meters on runs.run_id = unread_meters.run_id
    where runs.is_metered
)

select
    run_id,
    -- A run with no interval in its timeslot needs no data, and comes to nothing.
    case when needs_intervals then interval_kwh else 0 end as import_kwh,
    case when needs_intervals then interval_kvarh else 0 end as reactive_kvarh,
    null::numeric as read_peak_kva,
    interval_count,
    coalesce(interval_count > 0, false) as has_data,
    missing_days,
    is_from_intervals,
    false as has_shared_read,
    has_handover
from sources
where is_from_intervals
union all
select
    run_id,
    import_kwh,
    reactive_kvarh,
    peak_kva,
    null,
    is_supplied and coalesce(not isempty(found_days), false),
    case when is_supplied then nullif(run_days - complete_days, '{}') end,
    false,
    coalesce(has_shared_read, false),
    has_handover
from sources
where not is_from_intervals and (is_supplied or not isempty(found_days))
