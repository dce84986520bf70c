-- Each interval's energy times its loss factor. For a supplier unit: its profiled demand at the invoice's statement.
with runs as (
    select * from {{ ref('int_pricing_runs') }}
    where determinant = 'loss_adjusted_energy'
),

bands as (
    select
        runs.run_id,
        runs.jurisdiction,
        runs.loss_factor_code,
        runs.metering,
        bands.local_date,
        bands.quarter_hours
    from runs
    inner join {{ ref('int_timeslot_days') }} as bands
        on runs.timeslot = bands.timeslot and bands.local_date between runs.run_start and runs.run_end
    where runs.account_kind = 'meter_point'
),

losses as materialized (
    {{ daily_loss_factors('bands') }}
),

banded_losses as (
    select
        bands.*,
        losses.factors
    from bands
    left join losses
        on
            bands.jurisdiction = losses.jurisdiction
            and bands.loss_factor_code = losses.loss_factor_code
            and bands.local_date = losses.local_date
),

from_intervals as (
    select
        channels.run_id,
        sum(
            {{ kwh('slot.watts', 'channels.interval_minutes') }}
            * banded_losses.factors[(slot.number - 1) * channels.interval_minutes / 15 + 1]
        ) as kwh
    from {{ ref('int_run_channels') }} as channels
    inner join
        banded_losses
        on channels.run_id = banded_losses.run_id and channels.local_date = banded_losses.local_date
    cross join lateral unnest(channels.watts) with ordinality as slot (watts, number)
    where channels.intervals @> slot.number::integer
    group by channels.run_id
),

factors as (
    select
        banded_losses.run_id,
        range_agg({{ days('banded_losses.local_date', 'banded_losses.local_date') }}) filter (
            where banded_losses.factors[slots.quarter_hour] is null
        ) as missing_days,
        -- A read has no intervals, so it can be adjusted only where one factor holds throughout.
        case
            when count(distinct banded_losses.factors[slots.quarter_hour]) = 1
                then min(banded_losses.factors[slots.quarter_hour])
        end as only_factor
    from banded_losses
    cross join lateral generate_series(1, 100) as slots (quarter_hour)
    where banded_losses.quarter_hours @> slots.quarter_hour
    group by banded_losses.run_id
),

meter_points as (
    select
        runs.*,
        metered.interval_count,
        metered.has_data,
        coalesce(metered.missing_days, '{}') + coalesce(factors.missing_days, '{}') as missing_days,
        case
            when factors.run_id is null and metered.import_kwh = 0 then 0
            when metered.interval_count is not null then from_intervals.kwh
            else metered.import_kwh * factors.only_factor
        end as kwh
    from runs
    inner join {{ ref('int_runs_metered') }} as metered on runs.run_id = metered.run_id
    left join from_intervals on runs.run_id = from_intervals.run_id
    left join factors on runs.run_id = factors.run_id
    where runs.account_kind = 'meter_point'
),

half_hours as (
    {{ needed_half_hours('loss_adjusted_energy', ref('int_net_demand')) }}
),

profiled as (
    select
        run_id,
        1000 * sum(internal_profiled_mwh) as kwh,
        count(period)::integer as interval_count,
        bool_or(is_profiled_complete or internal_profiled_mwh <> 0) as has_data,
        range_agg({{ days('needed_date', 'needed_date') }}) filter (
            where is_profiled_complete is not true
        ) as missing_days
    from half_hours
    group by run_id
),

supplier_units as (
    select
        runs.*,
        profiled.interval_count,
        profiled.has_data,
        profiled.missing_days,
        -- A run with no half-hour in its timeslot comes to nothing.
        case when profiled.run_id is null then 0 else profiled.kwh end as kwh
    from runs
    left join profiled on runs.run_id = profiled.run_id
    where runs.account_kind = 'supplier_unit'
)

select
    run_id,
    kwh as quantity,
    kwh as rated_quantity,
    interval_count,
    has_data and kwh is not null as has_data,
    coalesce({{ run_days_if('kwh is null') }}, missing_days) as missing_days,
    'Loss factors of code ' || loss_factor_code as working,
    false as is_estimated
from meter_points
union all
select
    run_id,
    kwh,
    kwh,
    interval_count,
    has_data,
    coalesce(missing_days, {{ run_days_if('kwh is null') }}),
    'Profiled demand in net_demand, at statement ' || statement,
    true
from supplier_units
