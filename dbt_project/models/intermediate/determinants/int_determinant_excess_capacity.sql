-- The line's peak kVA above its MIC. An interval's kVA comes from the power of all the meter point's meters.
-- A period meter's peak is its highest KVA read that ends in the line.
with quarter_hours as (
    select * from {{ ref('int_run_quarter_hours') }}
    where determinant = 'excess_capacity'
),

-- Arrays compare element by element, so max() finds the quarter-hour with the highest kVA (squared, in the first
-- element). The other elements carry its day, time and power for `explain`, and make the earliest win a tie.
highest as (
    select
        pricing_id,
        max(array[
            watts::numeric * watts + coalesce(vars::numeric * vars, 0),
            {{ first_day() }} - local_date, -quarter_hour, watts, vars
        ]) as peak
    from quarter_hours
    where watts is not null
    group by pricing_id
),

peaks as (
    select
        pricing_id,
        round(sqrt(round(peak[1], 12)) * 0.001, 3) as peak_kva,
        format(
            '%s kW and %s kVAr at %s',
            peak[4] * 0.001,
            coalesce((peak[5] * 0.001)::text, 'no'),
            to_char(
                {{ interval_start(first_day() ~ ' - peak[2]::integer', '-peak[3]', 15) }} at time zone 'Europe/Dublin',
                'YYYY-MM-DD HH24:MI'
            )
        ) as source
    from highest
),

runs as (
    select
        runs.*,
        metered.interval_count,
        metered.missing_days,
        greatest(peaks.peak_kva, max(metered.read_peak_kva) over pricing) as peak_kva,
        case
            when max(metered.read_peak_kva) over pricing > coalesce(peaks.peak_kva, -1) then 'the highest KVA read'
            else peaks.source
        end as source
    from {{ ref('int_pricing_runs') }} as runs
    inner join {{ ref('int_runs_metered') }} as metered on runs.run_id = metered.run_id
    left join peaks on runs.pricing_id = peaks.pricing_id
    where runs.determinant = 'excess_capacity'
    window pricing as (partition by runs.pricing_id)
),

excesses as (
    select
        *,
        {{ above_zero('peak_kva - last_mic_kva') }} as excess_kva
    from runs
    where is_supplied
)

select
    run_id,
    {{ run_share('excess_kva') }} as quantity,
    case
        when per = 'kVA' then {{ run_share('excess_kva') }}
        else excess_kva * day_count
    end as rated_quantity,
    interval_count,
    excess_kva is not null as has_data,
    coalesce({{ run_days_if('excess_kva is null') }}, missing_days) as missing_days,
    'Peak ' || peak_kva || ' kVA (' || source || ') less MIC ' || last_mic_kva
    || ' kVA, if above 0: ' || excess_kva || ' kVA' as working
from excesses
