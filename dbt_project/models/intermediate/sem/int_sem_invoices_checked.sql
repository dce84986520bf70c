-- Each component of each SEM invoice against its statements. A resettlement bills the whole again, or only the change
-- from earlier invoices, and is held against the nearer. If an earlier invoice differed from its own statements, the
-- change may be from either, so that the difference is never found twice.
{{ config(materialized='incremental') }}

with summed as (
    select
        invoice_number,
        component,
        sum(statement_amount) filter (where direction = 1) as statements_amount,
        count(*) filter (where direction = 1) as unit_day_count,
        count(distinct supplier_unit) as unit_count,
        sum(statement_amount) filter (where direction = -1) as earlier_statements_amount,
        count(*) filter (where direction = -1) as earlier_unit_day_count,
        count(distinct settlement_date) filter (where direction = -1) as earlier_day_count
    from {{ ref('int_sem_invoice_statements') }}
    group by invoice_number, component
),

invoices as (
    select
        invoices.*,
        summed.statements_amount,
        summed.earlier_statements_amount,
        coalesce(summed.unit_day_count = summed.unit_count * (invoices.period_end - invoices.period_start + 1), false)
            as has_every_statement,
        coalesce(summed.earlier_day_count = invoices.period_end - invoices.period_start + 1, false)
        and summed.earlier_unit_day_count >= summed.unit_day_count as has_earlier_statements
    from {{ ref('int_sem_invoices') }} as invoices
    left join summed on invoices.invoice_number = summed.invoice_number and invoices.component = summed.component
),

pairs as (
    select
        invoices.invoice_number,
        invoices.component,
        earlier.invoice_number as earlier_number,
        earlier.amount as earlier_amount,
        {{ days('earlier.period_start', 'earlier.period_end') }} as earlier_days,
        invoices.invoice_order,
        earlier.period_start >= invoices.period_start and earlier.period_end <= invoices.period_end as is_within
    from invoices
    inner join invoices as earlier on {{ is_earlier_sem_invoice('earlier', 'invoices') }}
),

-- An invoice that bills the whole again takes the place of those before it. A change is nearer to nothing than to them.
replaced as (
    select
        pairs.component,
        unnest(array_agg(pairs.earlier_number)) as invoice_number,
        invoices.invoice_order as replaced_at
    from pairs
    inner join invoices on pairs.invoice_number = invoices.invoice_number and pairs.component = invoices.component
    where pairs.is_within
    group by
        pairs.invoice_number, pairs.component, invoices.invoice_order, invoices.amount, invoices.statements_amount,
        invoices.earlier_statements_amount, invoices.has_every_statement, invoices.has_earlier_statements
    having
        case
            when invoices.has_every_statement and invoices.has_earlier_statements
                then
                    abs(invoices.amount - invoices.statements_amount)
                    <= abs(invoices.amount - invoices.statements_amount + invoices.earlier_statements_amount)
            when invoices.has_every_statement
                then abs(invoices.amount - invoices.statements_amount) <= abs(invoices.amount)
            else abs(invoices.amount - sum(pairs.earlier_amount)) <= abs(invoices.amount)
        end
),

invoiced_before as (
    select
        invoice_number,
        component,
        case when bool_and(is_within) then sum(earlier_amount) end as amount,
        range_agg(earlier_days) as earlier_days,
        string_agg(earlier_number, ', ' order by earlier_number) as invoice_numbers
    from pairs
    where
        not exists (
            select 1 from replaced
            where
                replaced.invoice_number = pairs.earlier_number
                and replaced.component = pairs.component
                and replaced.replaced_at < pairs.invoice_order
        )
    group by invoice_number, component
),

compared as (
    select
        invoices.*,
        nearer.*,
        invoiced_before.invoice_numbers as earlier_invoice_numbers,
        invoiced_before.invoice_numbers is not null or invoices.statement not in ('indicative', 'initial')
            as is_resettlement,
        invoices.has_earlier_statements or coalesce(
            invoiced_before.amount is not null
            and invoiced_before.earlier_days @> {{ days('invoices.period_start', 'invoices.period_end') }},
            false
        ) as is_change_known
    from invoices
    left join invoiced_before
        on invoices.invoice_number = invoiced_before.invoice_number and invoices.component = invoiced_before.component
    cross join
        lateral (
            select
                readings.billed_as,
                readings.earlier_amount
            from (
                values
                (1, 'whole', 0),
                (2, 'change', invoiced_before.amount),
                (3, 'change', case when invoices.has_earlier_statements then invoices.earlier_statements_amount end)
            ) as readings (preference, billed_as, earlier_amount)
            where readings.earlier_amount is not null
            -- Until its own statements have all come, the earlier invoices are the best guess at the whole.
            order by
                abs(
                    invoices.amount + readings.earlier_amount
                    - case
                        when invoices.has_every_statement then invoices.statements_amount
                        else coalesce(invoiced_before.amount, invoices.earlier_statements_amount)
                    end
                ),
                readings.preference
            limit 1
        ) as nearer
),

judged as (
    select
        *,
        amount + earlier_amount - coalesce(statements_amount, 0) as difference_amount,
        -- It looks like a change, but not all that it is a change from is loaded.
        is_resettlement and not is_change_known
        and (billed_as = 'change' or abs(amount) < abs(amount - statements_amount)) is true as lacks_earlier_invoice
    from compared
),

reasoned as (
    select
        *,
        case
            when not has_every_statement then 'no_statement'
            when {{ sem_difference('difference_amount') }} = 0 then null
            when lacks_earlier_invoice then 'no_earlier_invoice'
            when not has_one_currency then 'two_currencies'
        end as unchecked_reason
    from judged
)

select
    invoice_id,
    invoice_number,
    invoice_date,
    participant,
    statement,
    component,
    period_start,
    period_end,
    currency,
    own_days,
    amount,
    statements_amount,
    case when unchecked_reason is not null and lacks_earlier_invoice then 'change' else billed_as end as billed_as,
    earlier_invoice_numbers,
    earlier_amount,
    earlier_statements_amount,
    has_earlier_statements,
    difference_amount,
    unchecked_reason,
    case when unchecked_reason is null then {{ sem_difference('difference_amount') }} end as overcharge_amount
from reasoned
