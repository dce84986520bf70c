-- The statements behind each SEM invoice, by unit and day: its own (direction 1), and those that the last earlier
-- invoice for each day billed (direction -1), which a change is a change from. Where an invoice repeats a
-- statement, that statement is both. A unit that is not ours has no participant, so it stands behind any invoice.
{{ config(materialized='ephemeral') }}

with invoices as (
    select * from {{ ref('int_sem_invoices') }}
),

sources as (
    select
        invoice_number,
        participant,
        component,
        currency,
        statement,
        datemultirange({{ days('period_start', 'period_end') }}) as source_days,
        own_days,
        1 as direction
    from invoices
    union all
    select
        invoices.invoice_number,
        invoices.participant,
        invoices.component,
        invoices.currency,
        earlier.statement,
        {{ unclaimed_days(
            days('earlier.period_start', 'earlier.period_end') ~ ' * '
            ~ days('invoices.period_start', 'invoices.period_end'),
            'invoices.invoice_number, invoices.component',
            'earlier.statement <> invoices.statement, isempty(earlier.own_days), earlier.invoice_order desc'
        ) }},
        '{}',
        -1
    from invoices
    inner join invoices as earlier on {{ is_earlier_sem_invoice('earlier', 'invoices') }}
)

select
    sources.invoice_number,
    sources.direction,
    not sources.own_days @> sem_days.settlement_date as is_billed_before,
    sem_days.is_newest and sources.own_days @> sem_days.settlement_date as has_own_findings,
    sem_days.*
from sources
cross join lateral unnest(sources.source_days) as run
cross join lateral {{ each_day('lower(run)', '(upper(run) - 1)') }} as day
inner join {{ ref('int_sem_days') }} as sem_days
    on
        sources.participant = coalesce(sem_days.participant, sources.participant)
        and sources.component = sem_days.component
        and sources.currency = coalesce(sem_days.currency, sources.currency)
        and sources.statement = sem_days.statement
        and day.local_date = sem_days.settlement_date
