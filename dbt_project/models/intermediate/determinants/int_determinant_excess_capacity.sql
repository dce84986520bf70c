-- The line's peak kVA above its MIC. An interval's kVA comes from the power of all the meter point's meters.
with quarter_hours as (
    select
        channels.pricing_id,
        channels.local_date,
        quarter_hour,
        sum({{ watts_in_quarter_hour('channels', 'quarter_hour') }}) filter (where channels.register = '50') as watts,
        sum({{ watts_in_quarter_hour('channels', 'quarter_hour') }}) filter (where channels.register = '51') as vars
    from (
        select * from {{ ref('int_run_channels') }}
        where determinant = 'excess_capacity'
        offset 0
    ) as channels
    cross join lateral generate_series(1, channels.expected_count * channels.interval_minutes / 15) as quarter_hour
    where channels.intervals @> (quarter_hour - 1) * 15 / channels.interval_minutes + 1
    group by channels.pricing_id, channels.local_date, quarter_hour
),

-- The first element decides, and the others say where it was.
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

excesses as (
    select
        runs.*,
        peaks.peak_kva,
        peaks.source,
        {{ above_zero('peaks.peak_kva - runs.last_mic_kva') }} as excess_kva
    from {{ ref('int_pricing_runs') }} as runs
    left join peaks on runs.pricing_id = peaks.pricing_id
    where runs.determinant = 'excess_capacity' and runs.is_supplied
)

select
    excesses.run_id,
    array['kVA', 'kVA-day', 'kVA-month', 'kVA-year'] as rate_units,
    {{ run_share('excesses.excess_kva') }} as quantity,
    case
        when excesses.per = 'kVA' then {{ run_share('excesses.excess_kva') }}
        else excesses.excess_kva * excesses.day_count
    end as rated_quantity,
    metered.interval_count,
    excesses.excess_kva is not null as has_data,
    coalesce({{ run_days_if('excesses.last_mic_kva is null') }}, metered.missing_days) as missing_days,
    'Peak ' || excesses.peak_kva || ' kVA (' || excesses.source || ') less MIC ' || excesses.last_mic_kva
    || ' kVA, if above 0: ' || excesses.excess_kva || ' kVA' as working
from excesses
inner join {{ ref('int_runs_metered') }} as metered on excesses.run_id = metered.run_id
