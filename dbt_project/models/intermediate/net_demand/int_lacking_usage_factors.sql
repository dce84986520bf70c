-- The meter points with no usage factor on a billed day. Each is estimated by its last one, over all its timeslots. One
-- that never had any takes the mean of its unit's meter points on the same load profile, or else on any.
{{ config(materialized='ephemeral') }}

with wanted as materialized (
    select
        *,
        row_number() over (order by supplier_unit, statement, settlement_date)::integer as day_number
    from {{ ref('int_lacking_days') }}
    where lacking_factor_count > 0
),

-- In these rows 1 is the need of a usage factor, and -1 is one that meets it.
runs as materialized (
    select * from {{ ref('int_demand_runs') }}
    where
        exists (select 1 from wanted)
        and metering is distinct from 'interval'
        and lacking_count <> 0
        and from_date <= (select max(wanted.settlement_date) from wanted)
        and to_date >= (select min(wanted.settlement_date) from wanted)
        and known_from <= (select max(wanted.known_on) from wanted)
        and known_to >= (select min(wanted.known_on) from wanted)
),

-- The days are numbered so that each meter point is visited once, however many days there are.
spans as materialized (
    select
        spans.*,
        range_agg(int4range(wanted.day_number, wanted.day_number + 1)) as day_numbers
    from (
        select distinct
            supplier_unit,
            from_date,
            to_date,
            known_from,
            known_to
        from runs
    ) as spans
    inner join wanted
        on
            spans.supplier_unit = wanted.supplier_unit
            and wanted.settlement_date between spans.from_date and spans.to_date
            and wanted.known_on between spans.known_from and spans.known_to
    group by spans.supplier_unit, spans.from_date, spans.to_date, spans.known_from, spans.known_to
),

gaps as materialized (
    select
        runs.mprn,
        runs.load_profile,
        runs.loss_factor_code,
        unnest(
            range_agg(spans.day_numbers) filter (where runs.lacking_count > 0)
            - coalesce(range_agg(spans.day_numbers) filter (where runs.lacking_count < 0), '{}')
        ) as day_numbers
    from runs
    inner join spans
        on
            (runs.supplier_unit, runs.from_date, runs.to_date, runs.known_from, runs.known_to)
            = (spans.supplier_unit, spans.from_date, spans.to_date, spans.known_from, spans.known_to)
    group by runs.mprn, runs.load_profile, runs.loss_factor_code
),

-- Under the blank timeslot, a meter point with a usage factor has two runs and one without has one.
means as materialized (
    select
        wanted.day_number,
        totals.load_profile,
        grouping(totals.load_profile) = 1 as is_of_any_profile,
        {{ divide(
            '2 * sum(totals.usage_factor_kwh)',
            "sum(totals.run_count - totals.lacking_count) filter (where totals.timeslot = '')"
        ) }} as usage_factor_kwh
    from wanted
    inner join {{ ref('int_demand_totals') }} as totals
        on
            wanted.settlement_date = totals.settlement_date
            and wanted.statement = totals.statement
            and wanted.supplier_unit = totals.supplier_unit
            and totals.metering = 'period'
    group by wanted.day_number, rollup (totals.load_profile)
),

estimated as materialized (
    select
        wanted.*,
        gaps.mprn,
        gaps.load_profile,
        gaps.loss_factor_code,
        last_known.usage_factor_kwh is not null as had_factor,
        coalesce(last_known.usage_factor_kwh, alike.usage_factor_kwh, others.usage_factor_kwh) as usage_factor_kwh
    from gaps
    cross join lateral generate_series(lower(gaps.day_numbers), upper(gaps.day_numbers) - 1) as numbers (day_number)
    inner join wanted on numbers.day_number = wanted.day_number
    left join means as alike on wanted.day_number = alike.day_number and gaps.load_profile = alike.load_profile
    left join means as others on wanted.day_number = others.day_number and others.is_of_any_profile
    left join lateral (
        select sum(earlier.usage_factor_kwh) as usage_factor_kwh
        from {{ ref('int_demand_runs') }} as earlier
        where
            earlier.mprn = gaps.mprn
            and earlier.timeslot <> ''
            and earlier.to_date < wanted.settlement_date
            and wanted.known_on between earlier.known_from and earlier.known_to
        group by earlier.to_date
        order by earlier.to_date desc
        limit 1
    ) as last_known on true
),

-- Without its load profile, a year's usage is spread evenly.
shapes as materialized (
    select
        needed.*,
        array(
            select
                coalesce(
                    {{ quarter_hour_coefficient('profiles', '2 * period - 1') }}
                    + {{ quarter_hour_coefficient('profiles', '2 * period') }},
                    {{ divide(1, '365 * 48') }}
                )
            from generate_series(1, {{ half_hours_in('needed.settlement_date') }}) as period
            order by period
        ) as shares
    from (
        select distinct
            jurisdiction,
            settlement_date,
            coalesce(load_profile, '') as load_profile
        from estimated
    ) as needed
    left join {{ ref('int_load_profiles') }} as profiles
        on
            needed.jurisdiction = profiles.jurisdiction
            and needed.load_profile = profiles.load_profile
            and needed.settlement_date = profiles.profile_date
)

select
    estimated.supplier_unit,
    estimated.statement,
    estimated.settlement_date,
    estimated.jurisdiction,
    estimated.mprn,
    estimated.loss_factor_code,
    'usage_factor' as lacks,
    case
        when estimated.had_factor then 'last_usage_factor'
        when estimated.usage_factor_kwh is not null then 'mean_usage_factor'
    end as basis,
    half_hours.kwh as usual_kwh,
    half_hours.kwh as missing_kwh
from estimated
inner join shapes
    on
        estimated.jurisdiction = shapes.jurisdiction
        and estimated.settlement_date = shapes.settlement_date
        and coalesce(estimated.load_profile, '') = shapes.load_profile
cross join
    lateral (
        select array_agg(round(estimated.usage_factor_kwh * shares.share, 12) order by shares.period) as kwh
        from unnest(shapes.shares) with ordinality as shares (share, period)
    ) as half_hours
