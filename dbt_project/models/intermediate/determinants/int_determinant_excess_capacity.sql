-- The greatest of each day's peak kVA less that day's MIC. An interval's kVA comes from the power of all the meter
-- point's meters. A period meter's peaks are its KVA reads that end in the line.
with runs as not materialized (
    select
        runs.*,
        metered.interval_count,
        metered.missing_days,
        metered.read_peak_kva
    from {{ ref('int_pricing_runs') }} as runs
    inner join {{ ref('int_runs_metered') }} as metered on runs.run_id = metered.run_id
    where runs.determinant = 'excess_capacity'
),

-- A run has one MIC, so its highest quarter-hour is its greatest excess. Arrays compare element by element, so max()
-- finds the highest kVA (squared, in the first element). The other elements carry its day, time and power for
-- `explain`, and make the earliest win a tie.
highest as materialized (
    select
        run_id,
        max(array[
            watts::numeric * watts + coalesce(vars::numeric * vars, 0),
            {{ first_day() }} - local_date, -quarter_hour, watts, vars
        ]) as peak
    from {{ ref('int_run_quarter_hours') }}
    where determinant = 'excess_capacity' and watts is not null
    group by run_id
),

-- A read does not say on which of its days the peak came. Only its excess over the highest of their MICs is certain.
read_peaks as (
    select
        runs.pricing_id,
        spans.period_end,
        spans.consumption as peak_kva,
        {{ days('spans.period_start', 'spans.period_end') }} as read_days,
        coalesce(min(covered.mic_kva), runs.last_mic_kva) as lowest_mic_kva,
        case
            when count(covered.run_id) = 0 then runs.last_mic_kva
            when count(covered.run_id) = count(covered.mic_kva) then max(covered.mic_kva)
        end as mic_kva
    from runs
    inner join {{ ref('int_read_spans') }} as spans
        on
            runs.account = spans.mprn
            and spans.period_end between runs.run_start and least(runs.run_end, spans.to_date)
            and runs.timeslot in ('', spans.timeslot)
            and runs.serial_number in ('', spans.serial_number)
    left join runs as covered
        on
            runs.pricing_id = covered.pricing_id
            and covered.is_supplied
            and spans.period_start <= covered.run_end
            and spans.period_end >= covered.run_start
    where runs.read_peak_kva is not null and spans.unit = 'KVA'
    group by runs.pricing_id, runs.last_mic_kva, spans.period_start, spans.period_end, spans.consumption
),

peaks as (
    select
        runs.pricing_id,
        {{ first_day() }} - highest.peak[2]::integer as peak_date,
        round(sqrt(round(highest.peak[1], 12)) * 0.001, 3) as peak_kva,
        runs.mic_kva,
        format(
            '%s kW and %s kVAr at %s',
            highest.peak[4] * 0.001,
            coalesce((highest.peak[5] * 0.001)::text, 'no'),
            to_char(
                {{ interval_start(first_day() ~ ' - highest.peak[2]::integer', '-highest.peak[3]', 15) }}
                at time zone 'Europe/Dublin',
                'YYYY-MM-DD HH24:MI'
            )
        ) as source
    from runs
    inner join highest on runs.run_id = highest.run_id
    union all
    select
        pricing_id,
        period_end,
        peak_kva,
        mic_kva,
        'the KVA read of ' || period_end
    from read_peaks
),

excesses as (
    select distinct on (pricing_id)
        *,
        {{ above_zero('peak_kva - mic_kva') }} as excess_kva
    from peaks
    where mic_kva is not null
    order by pricing_id asc, peak_kva - mic_kva desc, peak_date asc, source asc
),

-- Where a read's peak would make a greater excess on a day with a lower MIC, the line's excess is not known.
doubts as (
    select
        read_peaks.pricing_id,
        range_agg(read_peaks.read_days) as doubtful_days
    from read_peaks
    inner join excesses on read_peaks.pricing_id = excesses.pricing_id
    where read_peaks.peak_kva - read_peaks.lowest_mic_kva > excesses.excess_kva
    group by read_peaks.pricing_id
)

select
    runs.run_id,
    {{ run_share('excesses.excess_kva') }} as quantity,
    case
        when runs.per = 'kVA' then {{ run_share('excesses.excess_kva') }}
        else excesses.excess_kva * runs.day_count
    end as rated_quantity,
    runs.interval_count,
    excesses.excess_kva is not null as has_data,
    coalesce(
        {{ run_days_if('excesses.excess_kva + runs.mic_kva is null') }},
        nullif(
            coalesce(runs.missing_days, '{}') + coalesce(doubts.doubtful_days * {{ run_days_if('true') }}, '{}'), '{}'
        )
    ) as missing_days,
    'Peak ' || excesses.peak_kva || ' kVA (' || excesses.source || ') less MIC ' || excesses.mic_kva
    || ' kVA, if above 0: ' || excesses.excess_kva || ' kVA'
    || case
        when doubts.doubtful_days is null then ''
        else '. It may be more: the MIC changed during a read, which does not say on which day its peak came'
    end as working
from runs
left join excesses on runs.pricing_id = excesses.pricing_id
left join doubts on runs.pricing_id = doubts.pricing_id
where runs.is_supplied
