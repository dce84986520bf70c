-- The least and the most that each bounded line can cost. Its energy is what is known, and some unknown parts: a gap, a
-- crossing read, or a cumulative read whose days have several rates. The parts are tried at their extremes, in their
-- cheapest and dearest runs, and each trial is priced through the rates and tiers.
{{ config(materialized='ephemeral') }}

with runs as not materialized (
    select * from {{ ref('int_runs_bounded') }}
),

unplaced as (
    select shared.*
    from (
        select
            *,
            min(rate_run_id) over one_read <> max(rate_run_id) over one_read as has_several_rates
        from {{ ref('int_reads_shared') }}
        window one_read as (partition by pricing_id, read_key)
    ) as shared
    where shared.is_crossing or (shared.is_cumulative and shared.has_several_rates)
),

known as (
    select
        runs.pricing_id,
        runs.run_id,
        runs.even_kwh - coalesce(sum(unplaced.even_kwh), 0) as kwh
    from runs
    left join unplaced on runs.run_id = unplaced.run_id
    group by runs.pricing_id, runs.run_id, runs.even_kwh
),

-- most_kwh is null for a gap that nothing limits.
parts as (
    select
        pricing_id,
        0 as least_kwh,
        gap_kwh as most_kwh,
        run_id as cheapest_run_id,
        run_id as dearest_run_id,
        least_price,
        greatest_price
    from runs
    where gap_kwh is distinct from 0
    union all
    select
        runs.pricing_id,
        case when unplaced.is_crossing then least(min(unplaced.read_kwh), 0) else sum(unplaced.even_kwh) end,
        case when unplaced.is_crossing then greatest(min(unplaced.read_kwh), 0) else sum(unplaced.even_kwh) end,
        (array_agg(runs.run_id order by runs.mean_price asc, unplaced.covered_days asc))[1],
        (array_agg(runs.run_id order by runs.mean_price desc, unplaced.covered_days asc))[1],
        min(runs.least_price),
        max(runs.greatest_price)
    from unplaced
    inner join runs on unplaced.run_id = runs.run_id
    group by runs.pricing_id, unplaced.read_key, unplaced.is_crossing
),

quantities as (
    select
        pricing_id,
        sum(least_kwh) as low_kwh,
        {{ whole_sum('most_kwh') }} as high_kwh
    from (
        select pricing_id, least_kwh, most_kwh from parts  -- noqa: LT09
        union all
        select pricing_id, kwh, kwh from known  -- noqa: LT09
    ) as all_parts
    group by pricing_id
),

-- `fill` says how far each part is taken from its least to its most. Where it is null, each part goes whichever way
-- makes it cheapest or dearest.
trials as (
    select
        quantities.pricing_id,
        fills.fill
    from quantities
    cross join (values (null::numeric), (0), (1)) as fills (fill)
    union
    -- Where some tiers are charges and others are credits, the cost turns at their edges.
    select
        quantities.pricing_id,
        {{ divide('tiers.tier_to * tiers.quantity_divisor - quantities.low_kwh', 'high_kwh - low_kwh') }}
    from quantities
    inner join runs on quantities.pricing_id = runs.pricing_id
    inner join {{ ref('int_rate_tiers') }} as tiers on runs.rate_run_id = tiers.rate_run_id
    where
        tiers.tier_to * tiers.quantity_divisor > quantities.low_kwh
        and tiers.tier_to * tiers.quantity_divisor < quantities.high_kwh
),

sides as (
    select
        trials.*,
        side.name
    from trials
    cross join (values ('low'), ('high')) as side (name)
),

tried as (
    select
        sides.*,
        case when sides.name = 'low' then parts.cheapest_run_id else parts.dearest_run_id end as run_id,
        case
            when sides.fill > 0 then parts.least_kwh + sides.fill * (parts.most_kwh - parts.least_kwh)
            when sides.fill = 0 then parts.least_kwh
            when case when sides.name = 'low' then parts.least_price < 0 else parts.greatest_price >= 0 end
                then parts.most_kwh
            else parts.least_kwh
        end as kwh
    from sides
    inner join parts on sides.pricing_id = parts.pricing_id
    union all
    select
        sides.*,
        known.run_id,
        known.kwh
    from sides
    inner join known on sides.pricing_id = known.pricing_id
    union all
    select
        pricing_id,
        null,
        'even',
        run_id,
        even_kwh
    from runs
),

totalled as (
    select
        *,
        sum(kwh) over (partition by pricing_id, name, fill) as line_kwh
    from tried
),

-- A trial has no amount if the tiers stop short of its quantity.
amounts as (
    select
        totalled.pricing_id,
        totalled.name,
        totalled.fill,
        {{ round_money(whole_sum('(totalled.kwh * prices.price)')) }} as amount
    from totalled
    inner join runs on totalled.run_id = runs.run_id
    cross join
        lateral (
            select case when round(sum(tiered.share), 16) = 1 then sum(tiered.share * tiered.price) end as price
            from (
                select
                    {{ tier_share('tiers', 'totalled.line_kwh') }} as share,
                    {{ divide('tiers.rate * tiers.factor', 'tiers.quantity_divisor') }} as price
                from {{ ref('int_rate_tiers') }} as tiers
                where runs.rate_run_id = tiers.rate_run_id
            ) as tiered
        ) as prices
    group by totalled.pricing_id, totalled.name, totalled.fill
),

extremes as (
    select
        pricing_id,
        case when count(amount) filter (where name = 'low' and fill is null) = 1 then min(amount) end as low_amount,
        case when count(amount) filter (where name = 'high' and fill is null) = 1 then max(amount) end as high_amount,
        min(amount) filter (where name = 'even') as even_amount
    from amounts
    group by pricing_id
),

unplaced_readings as (
    select
        pricing_id,
        sum(even_kwh) as kwh
    from unplaced
    where not is_crossing
    group by pricing_id
)

select
    quantities.pricing_id,
    quantities.low_kwh,
    quantities.high_kwh,
    extremes.low_amount,
    extremes.high_amount,
    extremes.even_amount,
    unplaced_readings.kwh as unplaced_kwh
from quantities
inner join extremes on quantities.pricing_id = extremes.pricing_id
left join unplaced_readings on quantities.pricing_id = unplaced_readings.pricing_id
