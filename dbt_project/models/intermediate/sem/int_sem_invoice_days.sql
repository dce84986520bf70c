-- The days of each SEM invoice, and of each period without one: Sunday to Saturday, or the month for capacity.
-- `best_available` takes a period's latest invoice or, without one, each day's newest statement.
{{ config(materialized='ephemeral') }}

with invoices as (
    select distinct
        invoice_number,
        participant,
        statement,
        component,
        period_start,
        period_end,
        published_on,
        amount
    from {{ latest_file_wins(ref('stg_sem__invoices'), 'invoice_number, component') }}
),

views as (
    select
        *,
        statement as shown_as
    from invoices
    union all
    (
        select distinct on (participant, component, period_start, period_end)
            *,
            'best_available'
        from invoices
        order by
            participant asc, component asc, period_start asc, period_end asc,
            published_on desc, {{ statement_rank('statement') }} desc, invoice_number desc
    )
),

sem_days as (
    select
        *,
        case invoice_period
            when 'month' then date_trunc('month', settlement_date::timestamp)::date
            else settlement_date - date_part('dow', settlement_date)::integer
        end as usual_start
    from {{ ref('int_sem_days') }}
)

select
    views.invoice_number,
    views.participant as billed_participant,
    views.shown_as,
    views.statement as source_statement,
    views.component as billed_component,
    views.period_start,
    views.period_end,
    views.amount as invoice_amount,
    sem_days.*
from views
left join sem_days
    on
        views.participant = sem_days.participant
        and views.statement = sem_days.statement
        and views.component = sem_days.component
        and sem_days.settlement_date between views.period_start and views.period_end
union all
select
    null,
    sem_days.participant,
    shown.shown_as,
    sem_days.statement,
    sem_days.component,
    sem_days.usual_start,
    case sem_days.invoice_period
        when 'month' then (sem_days.usual_start + interval '1 month')::date - 1 else sem_days.usual_start + 6
    end,
    null,
    sem_days.*
from sem_days
cross join
    lateral (
        select sem_days.statement
        union all
        select 'best_available'
        where sem_days.is_newest
    ) as shown (shown_as)
where not exists (
    select 1 from views
    where
        views.participant = sem_days.participant
        and views.shown_as = shown.shown_as
        and views.component = sem_days.component
        and sem_days.settlement_date between views.period_start and views.period_end
)
