-- Each settlement run of each day in the calendar, and `latest` for those days and any other that has interval data or
-- that a bill or a person needs. A statement knows the messages stamped up to the end of known_on.
{{ config(materialized='incremental', indexes=[{'columns': ['settlement_date']}]) }}

with calendar as (
    select distinct
        settlement_date,
        run,
        published_on,
        statement
    from {{ latest_file_wins(ref('stg_reference__settlement_calendar'), 'settlement_date') }}
),

named as (
    select
        calendar.settlement_date,
        calendar.run,
        calendar.published_on,
        coalesce(calendar.statement, runs.statement, 'revision_' || row_number() over (
            partition by calendar.settlement_date, runs.statement order by calendar.published_on, runs.roi_run
        )) as statement,
        case runs.statement
            when 'indicative' then 1
            when 'initial' then 2
            else 2 + row_number() over (
                partition by calendar.settlement_date, runs.statement order by calendar.published_on, runs.roi_run
            )
        end as run_rank
    from calendar
    inner join {{ ref('settlement_runs') }} as runs on calendar.run = runs.run
),

days_needed as (
    select settlement_date from calendar
    union
    select settlement_date from {{ ref('int_interval_totals') }}
    where interval_number = 1 and known_to = {{ last_day() }}
    union
    select settlement_date from {{ ref('int_sem_determinants') }}
    union
    select settlement_date from {{ ref('int_unit_days_billed') }}
    union
    select settlement_date from {{ ref('stg_ops__net_demand_requests') }}
)

(
    -- Where the calendar gives two runs one name, the later is that statement.
    select distinct on (settlement_date, statement)
        settlement_date,
        statement,
        run,
        published_on as known_on,
        run_rank
    from named
    where statement <> 'latest'
    order by settlement_date asc, statement asc, published_on desc, run asc
)
union all
select
    settlement_date,
    'latest',
    null,
    {{ last_day() }},
    null
from days_needed
