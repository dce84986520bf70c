-- What to add to each group's totals. A statement that is new, or whose publication date has moved, is added up from
-- the whole portfolio. Any other takes only the difference that changed meter points make.
{% set group = 'supplier_unit, metering, load_profile, loss_factor_code, timeslot' %}
{% set reach = 'from_date, to_date, known_from, known_to' %}

with statements as (
    select
        *,
        (settlement_date, statement) in (
            select
                changes.settlement_date,
                changes.statement
            from {{ changes(ref('int_statements')) }}
        ) as is_restated
    from {{ ref('int_statements') }}
),

restated as (
    select
        min(settlement_date) as first_date,
        max(settlement_date) as last_date
    from statements
    where is_restated
),

amounts as (
    select
        true as is_restated,
        {{ group }},
        {{ reach }},
        sum(usage_factor_kwh) as usage_factor_kwh,
        sum(lacking_count) as lacking_count,
        count(*) as run_count
    from {{ ref('int_demand_runs') }}
    where
        exists (
            select 1 from statements
            where statements.is_restated
        )
        and to_date >= (select restated.first_date from restated)
        and from_date <= (select restated.last_date from restated)
    group by {{ group }}, {{ reach }}
    union all
    select
        false,
        {{ group }},
        {{ reach }},
        sum(change_sign * usage_factor_kwh),
        sum(change_sign * lacking_count),
        sum(change_sign)
    from {{ changes(ref('int_demand_runs')) }}
    where {{ is_update() }}
    group by {{ group }}, {{ reach }}
),

reached as (
    select
        statements.settlement_date,
        statements.statement,
        amounts.*
    from amounts
    inner join statements
        on
            amounts.is_restated = statements.is_restated
            and statements.settlement_date between amounts.from_date and amounts.to_date
            and statements.known_on between amounts.known_from and amounts.known_to
)

select
    settlement_date,
    statement,
    {{ group }},
    sum(usage_factor_kwh) as usage_factor_kwh,
    sum(lacking_count) as lacking_count,
    sum(run_count) as run_count
from reached
group by settlement_date, statement, {{ group }}
having (sum(usage_factor_kwh), sum(lacking_count), sum(run_count)) <> (0, 0, 0)
