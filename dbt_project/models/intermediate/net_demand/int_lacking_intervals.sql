-- The meter points that lack intervals on a billed day. Each is estimated by its last week, or else by the rest of that
-- day, or else by its MIC. Missing export counts too, since it would make a right bill look too low, but only of a
-- generator or of a meter point that has lately exported.
{{ config(materialized='ephemeral') }}

with wanted as not materialized (
    select * from {{ ref('int_lacking_days') }}
),

needs as (
    select
        wanted.supplier_unit,
        wanted.statement,
        wanted.settlement_date,
        wanted.known_on,
        runs.mprn,
        '50' as register,
        sum(runs.lacking_count) as meter_count,
        true as is_expected
    from wanted
    inner join {{ ref('int_demand_runs') }} as runs
        on
            wanted.supplier_unit = runs.supplier_unit
            and wanted.settlement_date between runs.from_date and runs.to_date
            and wanted.known_on between runs.known_from and runs.known_to
    where
        wanted.lacking_meter_count > 0
        and runs.metering = 'interval'
        and exists (
            select 1 from wanted as any_day
            where any_day.lacking_meter_count > 0
        )
    group by wanted.supplier_unit, wanted.statement, wanted.settlement_date, wanted.known_on, runs.mprn
    union all
    select
        wanted.supplier_unit,
        wanted.statement,
        wanted.settlement_date,
        wanted.known_on,
        meters.mprn,
        '52',
        count(*),
        bool_or(meters.generator_id is not null)
    from {{ ref('int_meters') }} as meters
    inner join {{ ref('int_meter_points') }} as points on meters.mprn = points.mprn and points.is_supplied
    inner join wanted
        on
            points.supplier_unit = wanted.supplier_unit
            and wanted.settlement_date between points.from_date and points.to_date
            and wanted.settlement_date between meters.from_date and meters.to_date
    where
        meters.metering = 'interval'
        and (meters.registers is null or '52' = any(meters.registers))
        and (wanted.has_exports or meters.generator_id is not null)
        and exists (select 1 from {{ ref('int_lacking_days') }})
    group by wanted.supplier_unit, wanted.statement, wanted.settlement_date, wanted.known_on, meters.mprn
),

lacking as materialized (
    select * from needs
    where meter_count > (
        select count(*) from {{ ref('int_interval_versions') }} as held
        where
            held.mprn = needs.mprn
            and held.read_date = needs.settlement_date
            and held.register = needs.register
            and held.interval_count = held.expected_count
            and needs.known_on between held.known_from and held.known_to
    )
)

select
    lacking.supplier_unit,
    lacking.statement,
    lacking.settlement_date,
    points.jurisdiction,
    lacking.mprn,
    points.loss_factor_code,
    case lacking.register when '50' then 'import_intervals' else 'export_intervals' end as lacks,
    estimate.*
from lacking
inner join {{ ref('int_meter_points') }} as points
    on lacking.mprn = points.mprn and lacking.settlement_date between points.from_date and points.to_date
cross join
    lateral (
        with channels as materialized (
            select
                held.read_date,
                held.interval_minutes,
                held.expected_count,
                coalesce(held.merged_watts, (
                    select sent.watts from {{ ref('stg_messages__interval_channels') }} as sent
                    where {{ is_channel('sent', 'held') }}
                )) as watts
            from {{ ref('int_interval_versions') }} as held
            where
                held.mprn = lacking.mprn
                and held.read_date between lacking.settlement_date - 7 and lacking.settlement_date
                and held.register = lacking.register
                and lacking.known_on between held.known_from and held.known_to
        ),

        known as (
            select
                channels.read_date = lacking.settlement_date as is_that_day,
                period,
                count(*) as meter_count,
                sum({{ kwh('halves.watts', 15) }}) as kwh
            from channels
            cross join lateral generate_series(1, channels.expected_count * channels.interval_minutes / 30) as period
            cross join
                lateral (
                    select
                        {{ watts_in_quarter_hour('channels', '2 * period - 1') }}::bigint
                        + {{ watts_in_quarter_hour('channels', '2 * period') }} as watts
                ) as halves
            where halves.watts is not null
            group by channels.read_date, period
        ),

        by_period as (
            select
                period,
                avg(kwh) filter (where not is_that_day) as usual_kwh,
                bool_or(is_that_day and meter_count >= lacking.meter_count) as is_known
            from known
            group by period
        ),

        overall as (
            select
                avg(kwh) filter (where not is_that_day) as week_kwh,
                avg(kwh) as day_kwh,
                case when lacking.register = '50' then nullif(points.mic_kva, 0) * 0.5 end as mic_kwh
            from known
        )

        -- A half-hour that was quiet last week need not be now, so a missing one is given at least the mean.
        select
            min(case
                when overall.week_kwh is not null then 'last_week'
                when overall.day_kwh is not null then 'same_day'
                when overall.mic_kwh is not null then 'mic'
            end) as basis,
            array_agg(coalesce(by_period.usual_kwh, mean.kwh) order by periods.period) as usual_kwh,
            array_agg(
                case when by_period.is_known then 0 else greatest(by_period.usual_kwh, mean.kwh) end
                order by periods.period
            ) as missing_kwh
        from overall
        cross join lateral (select coalesce(overall.week_kwh, overall.day_kwh, overall.mic_kwh) as kwh) as mean
        cross join generate_series(1, {{ half_hours_in('lacking.settlement_date') }}) as periods (period)
        left join by_period on periods.period = by_period.period
        having lacking.is_expected or max(mean.kwh) > 0
    ) as estimate
