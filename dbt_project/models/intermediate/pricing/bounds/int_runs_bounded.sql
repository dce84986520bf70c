-- The runs of each line that gets bounds, with the most that a run's gap can hide: for its hours in the timeslot,
-- gap_ceiling times the greater of the MIC and the line's highest known power.
with candidates as (
    select pricing_id from {{ ref('int_pricings_totalled') }}
    where status = 'partial' and determinant in ('energy', 'loss_adjusted_energy') and not is_our_tariff
    union
    select totals.pricing_id
    from {{ ref('int_reads_shared') }} as shared
    inner join {{ ref('int_pricings_totalled') }} as totals on shared.pricing_id = totals.pricing_id
    where totals.status = 'ok' and not totals.is_our_tariff
),

priced as (
    select
        run_id,
        min(run_quantity) as kwh,
        range_agg(missing_days) as missing_days,
        sum(tier_share * rate * factor * unit_scale) as mean_price,
        min(rate * factor * unit_scale) as least_price,
        max(rate * factor * unit_scale) as greatest_price
    from {{ ref('int_runs_priced') }}
    where pricing_id in (select candidates.pricing_id from candidates)
    group by run_id
),

measured as (
    select
        runs.pricing_id,
        runs.run_id,
        runs.rate_run_id,
        runs.timeslot,
        runs.jurisdiction,
        runs.loss_factor_code,
        runs.needs_loss_factors,
        runs.mic_kva,
        priced.missing_days,
        priced.mean_price,
        priced.least_price,
        priced.greatest_price,
        coalesce(case when runs.needs_loss_factors then priced.kwh else metered.import_kwh end, 0) as even_kwh,
        case when metered.is_from_intervals then intervals.missing_minutes end as missing_minutes,
        max(intervals.peak_watts * 0.001) over pricing as peak_kw,
        -- Nothing says how much of a handover's day a line bills, nor which loss factors a shared read's parts take.
        bool_or(metered.has_handover or (runs.needs_loss_factors and metered.has_shared_read)) over pricing
            as is_unbounded
    from priced
    inner join {{ ref('int_pricing_runs') }} as runs on priced.run_id = runs.run_id
    inner join {{ ref('int_runs_metered') }} as metered on priced.run_id = metered.run_id
    left join {{ ref('int_runs_from_intervals') }} as intervals on priced.run_id = intervals.run_id
    where runs.account_kind = 'meter_point' and runs.origin <> 'estimate'
    window pricing as (partition by runs.pricing_id)
),

-- A timeslot with no time band may be at any hour.
gap_days as materialized (
    select
        measured.run_id,
        measured.jurisdiction,
        measured.loss_factor_code,
        measured.needs_loss_factors,
        day.local_date,
        case
            when measured.timeslot in (select bands.timeslot from {{ ref('int_time_bands') }} as bands)
                then measured.timeslot
            else ''
        end as timeslot
    from measured
    cross join lateral unnest(measured.missing_days) as stretch
    cross join lateral {{ each_day('lower(stretch)', '(upper(stretch) - 1)') }} as day
),

bands as materialized (
    select
        timeslot,
        local_date,
        array_agg(quarter_hour) as quarter_hours
    from ({{ timeslot_quarter_hours('gap_days') }}) as members
    group by timeslot, local_date
),

adjusted_days as (
    select local_date from gap_days
    where needs_loss_factors
),

losses as materialized (
    {{ daily_loss_factors('adjusted_days') }}
),

loss_factors as (
    select
        gap_days.run_id,
        case when bool_and(losses.factors[slot] is not null) then max(losses.factors[slot]) end as loss_factor
    from gap_days
    inner join bands on gap_days.timeslot = bands.timeslot and gap_days.local_date = bands.local_date
    cross join lateral unnest(bands.quarter_hours) as slot
    left join losses
        on
            gap_days.jurisdiction = losses.jurisdiction
            and gap_days.loss_factor_code = losses.loss_factor_code
            and gap_days.local_date = losses.local_date
    where gap_days.needs_loss_factors
    group by gap_days.run_id
),

whole_days as (
    select
        gap_days.run_id,
        15 * sum(cardinality(bands.quarter_hours)) as missing_minutes
    from gap_days
    inner join bands on gap_days.timeslot = bands.timeslot and gap_days.local_date = bands.local_date
    group by gap_days.run_id
),

gaps as (
    select
        measured.*,
        loss_factors.loss_factor,
        coalesce(measured.missing_minutes, whole_days.missing_minutes, 0) / 60.0 as gap_hours,
        nullif(greatest(measured.mic_kva, measured.peak_kw), 0) as limit_kw
    from measured
    left join whole_days on measured.run_id = whole_days.run_id
    left join loss_factors on measured.run_id = loss_factors.run_id
    where not measured.is_unbounded
)

select
    pricing_id,
    run_id,
    rate_run_id,
    even_kwh,
    mean_price,
    least_price,
    greatest_price,
    missing_days,
    gap_hours,
    limit_kw,
    loss_factor,
    coalesce(peak_kw > coalesce(mic_kva, 0), false) as is_limit_from_peak,
    case
        when missing_days is null or (gap_hours = 0 and not needs_loss_factors) then 0
        else
            gap_hours * limit_kw * (select build.gap_ceiling from {{ ref('stg_ops__build') }} as build)
            * case when needs_loss_factors then loss_factor else 1 end
    end as gap_kwh
from gaps
