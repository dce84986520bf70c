-- With M the MIC in MW (times the charge's parameter, a power factor): the peak, but at most M, and at least the
-- greater of 80% of M and M less 4 MW.
with peaks as (
    select
        pricing_id,
        max(watts) * 0.000001 as peak_mw
    from {{ ref('int_run_quarter_hours') }}
    where determinant = 'charging_capacity'
    group by pricing_id
),

runs as (
    select
        runs.*,
        peaks.peak_mw,
        metered.interval_count,
        metered.missing_days,
        runs.last_mic_kva * runs.parameter * 0.001 as mic_mw
    from {{ ref('int_pricing_runs') }} as runs
    inner join {{ ref('int_runs_metered') }} as metered on runs.run_id = metered.run_id
    left join peaks on runs.pricing_id = peaks.pricing_id
    where runs.determinant = 'charging_capacity' and runs.is_supplied
),

capacities as (
    select
        *,
        case
            when mic_mw + peak_mw is not null then least(mic_mw, greatest(0.8 * mic_mw, mic_mw - 4, peak_mw))
        end as capacity_mw
    from runs
)

select
    run_id,
    {{ run_share('capacity_mw') }} as quantity,
    capacity_mw * day_count as rated_quantity,
    interval_count,
    capacity_mw is not null as has_data,
    coalesce({{ run_days_if('capacity_mw is null') }}, missing_days) as missing_days,
    'M = ' || last_mic_kva || ' kVA x ' || parameter_text || ' = ' || {{ plain('mic_mw') }} || ' MW, and the peak is '
    || {{ plain('peak_mw') }}
    || ' MW. min(M, max(0.8 M, M - 4, peak)) = '
    || {{ plain('capacity_mw') }}
    || ' MW' as working
from capacities
