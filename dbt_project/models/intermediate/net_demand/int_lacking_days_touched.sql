-- The days and statements whose lacking meter points, or the estimates of them, may have changed. Finding those meter
-- points means a pass over the portfolio, so a message that came after a statement was published must not list it here.
{% set always = first_day() ~ ', ' ~ last_day() %}

with changed as (
    select
        from_date,
        to_date,
        known_from,
        known_to,
        change_sign,
        (mprn, supplier_unit, metering, load_profile, loss_factor_code, timeslot, usage_factor_kwh, lacking_count)::text
            as content
    from {{ changes(ref('int_demand_runs')) }}
    union all
    select
        from_date,
        to_date,
        {{ always }},
        change_sign,
        (mprn, supplier_unit, is_supplied, loss_factor_code, mic_kva)::text
    from {{ changes(ref('int_meter_points')) }}
    union all
    select
        from_date,
        to_date,
        {{ always }},
        change_sign,
        (mprn, metering, registers, generator_id)::text
    from {{ changes(ref('int_meters')) }}
),

-- A row is often replaced by one that only ends sooner. Each row adds its hash where it starts and takes it off where
-- it ends, both in days and in what was known, so the corners that do not cancel out are where something changed.
spans as (
    select
        from_date,
        to_date,
        known_from,
        known_to,
        sum(change_sign * hashtextextended(content, 0)::numeric) as weight
    from changed
    where {{ is_update() }} and exists (select 1 from {{ source('raw', 'sem_statements') }})
    group by from_date, to_date, known_from, known_to
),

corners as (
    select
        days.edge as from_date,
        known.edge as known_from
    from spans
    cross join lateral (values (spans.from_date, 1), (spans.to_date + 1, -1)) as days (edge, direction)
    cross join lateral (values (spans.known_from, 1), (spans.known_to + 1, -1)) as known (edge, direction)
    group by days.edge, known.edge
    having sum(spans.weight * days.direction * known.direction) <> 0
),

reaches as (
    select
        min(from_date) as from_date,
        {{ last_day() }} as to_date,
        known_from,
        {{ last_day() }} as known_to
    from corners
    group by known_from
    union
    -- A day of intervals is part of the next seven days' last week.
    select
        read_date,
        read_date + 7,
        known_from,
        known_to
    from {{ changes(ref('int_interval_versions')) }}
    where {{ is_update() }} and exists (select 1 from {{ source('raw', 'sem_statements') }})
    group by read_date, known_from, known_to
),

touched as (
    select
        settlement_date,
        statement
    from {{ ref('int_net_demand_touched') }}
    union
    select
        {{ local_date('interval_start') }},
        lower(statement)
    from {{ source('raw', 'sem_statements') }}
    where file_id in (select added.file_id from {{ ref('int_files_added') }} as added)
    union
    select
        statements.settlement_date,
        statements.statement
    from {{ ref('int_statements') }} as statements
    inner join reaches
        on
            statements.settlement_date between reaches.from_date and reaches.to_date
            and statements.known_on between reaches.known_from and reaches.known_to
    {% if not should_full_refresh() %}
    union
    -- What a failed build changed may have to be undone.
    select
        settlement_date,
        statement
    from {{ changes_table(this, 'int_net_demand_bounds') }}
    {% endif %}
)

select * from touched
where statement <> 'latest'
