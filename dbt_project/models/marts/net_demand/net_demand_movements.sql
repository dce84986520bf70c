-- Between two statements, data came to count (1) or ceased to (-1). Nearly every profiled meter point moves between
-- the initial statement and the first revision, so this is worked out when read: filter by settlement_date.
{{ config(materialized='view') }}

with steps as not materialized (
    select
        settlement_date,
        previous_statement,
        statement,
        previous_published_on as was_on,
        coalesce(published_on, {{ last_day() }}) as now_on
    from {{ ref('statements') }}
    where previous_statement is not null
),

meter_points as not materialized (
    select
        *,
        coalesce(valid_to, {{ last_day() }}) as to_date
    from {{ ref('meter_points') }}
    where is_supplied
),

moves as (
    select
        steps.settlement_date,
        steps.previous_statement,
        steps.statement,
        meter_points.supplier_unit,
        factors.mprn,
        'profiled' as part,
        {{ knowledge_step('factors') }} as direction,
        factors.usage_factor * shares.mwh_per_kwh as mwh,
        messages.message_type || ' of ' || messages.read_date || ' (' || messages.file_name || ', line '
        || messages.line_number || ')' as message
    from steps
    inner join {{ ref('usage_factor_versions') }} as factors
        on steps.settlement_date between factors.from_date and factors.to_date and {{ knowledge_step('factors') }} <> 0
    inner join meter_points
        on
            factors.mprn = meter_points.mprn
            and steps.settlement_date between meter_points.valid_from and meter_points.to_date
            and meter_points.metering = 'period'
    left join {{ ref('read_messages') }} as messages
        on factors.mprn = messages.mprn and factors.message_id = messages.message_id
    left join {{ ref('daily_profile_shares') }} as shares
        on
            steps.settlement_date = shares.settlement_date
            and meter_points.jurisdiction = shares.jurisdiction
            and meter_points.load_profile = shares.load_profile
            and meter_points.loss_factor_code = shares.loss_factor_code
            and factors.timeslot = shares.timeslot
    union all
    select
        steps.settlement_date,
        steps.previous_statement,
        steps.statement,
        meter_points.supplier_unit,
        sources.mprn,
        case sources.register when '50' then 'interval' else 'generation' end,
        {{ knowledge_step('sources') }},
        case sources.register when '50' then 0.001 else -0.001 end * (
            select
                sum(
                    {{ kwh('slot.watts', 'sources.interval_minutes') }}
                    * losses.factors[(slot.number - 1) * sources.interval_minutes / 15 + 1]
                )
            from unnest(sources.watts) with ordinality as slot (watts, number)
        ),
        sources.sent_message_type || ' (' || sources.file_name || ', line ' || sources.line_number || ')'
    from steps
    inner join {{ ref('interval_day_sources') }} as sources
        on steps.settlement_date = sources.read_date and {{ knowledge_step('sources') }} <> 0
    inner join meter_points
        on
            sources.mprn = meter_points.mprn
            and steps.settlement_date between meter_points.valid_from and meter_points.to_date
    left join {{ ref('daily_loss_factors') }} as losses
        on
            steps.settlement_date = losses.settlement_date
            and meter_points.jurisdiction = losses.jurisdiction
            and meter_points.loss_factor_code = losses.loss_factor_code
    where sources.register = '52' or (sources.register = '50' and meter_points.metering = 'interval')
)

select
    supplier_unit,
    settlement_date,
    previous_statement,
    statement,
    row_number() over (
        partition by settlement_date, statement, supplier_unit
        order by abs(sum(direction * mwh)) desc nulls last, mprn asc, part asc
    ) as size_rank,
    mprn,
    part,
    round({{ whole_sum('direction * mwh') }}, 12) as movement_mwh,
    string_agg(distinct message, '; ' order by message) filter (where direction = 1) as messages_added,
    string_agg(distinct message, '; ' order by message) filter (where direction = -1) as messages_dropped
from moves
group by supplier_unit, settlement_date, previous_statement, statement, mprn, part
having ({{ whole_sum('direction * mwh') }} = 0) is not true
