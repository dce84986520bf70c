-- Each component of each SEM invoice, in the order of publication. An invoice names no currency, so it takes that of
-- its statements. Where they are in both, it takes the one whose statements it is nearer to, whole or as a change.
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

sem_days as (
    select
        participant,
        statement,
        component,
        settlement_date,
        currency,
        statement_amount,
        statement_amount - lag(statement_amount, 1, 0) over (
            partition by supplier_unit, component, settlement_date
            order by {{ statement_rank_on_day('billed') }}, statement
        ) as change_amount
    from {{ ref('int_sem_days') }} as billed
),

distances as (
    select
        invoices.invoice_number,
        days.currency,
        least(abs(invoices.amount - sum(days.statement_amount)), abs(invoices.amount - sum(days.change_amount)))
        - abs(invoices.amount) as distance
    from invoices
    inner join sem_days as days
        on
            invoices.participant = days.participant
            and invoices.statement = days.statement
            and invoices.component = days.component
            and days.settlement_date between invoices.period_start and invoices.period_end
    group by invoices.invoice_number, invoices.component, invoices.amount, days.currency
),

currencies as (
    select distinct on (invoice_number)
        invoice_number,
        currency,
        count(*) over (partition by invoice_number) = 1 as has_one_currency
    from distances
    group by invoice_number, currency
    order by invoice_number, sum(distance), currency
),

ordered as (
    select
        {{ invoice_id("'SEM'", "'SEMO'", 'invoices.invoice_number') }} as invoice_id,
        invoices.*,
        min(invoices.published_on) over (partition by invoices.invoice_number) as invoice_date,
        coalesce(currencies.currency, (
            select min(case units.jurisdiction when 'NI' then 'GBP' else 'EUR' end)
            from {{ ref('int_supplier_units') }} as units
            where units.participant = invoices.participant
        ), 'EUR') as currency,
        currencies.has_one_currency is not false as has_one_currency,
        row_number() over (
            order by invoices.published_on, {{ statement_rank('invoices.statement') }}, invoices.invoice_number
        ) as invoice_order
    from invoices
    left join currencies on invoices.invoice_number = currencies.invoice_number
)

-- A statement's findings on a day belong to the first invoice that bills it.
select
    *,
    {{ unclaimed_days(
        days('period_start', 'period_end'), 'participant, component, statement, currency', 'invoice_order'
    ) }} as own_days
from ordered
