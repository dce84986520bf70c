-- Each component of each SEM invoice against its statements. A resettlement bills the whole again, or only the change
-- from earlier invoices, and is held against the nearer. If an earlier invoice differed from its own statements, the
-- change may be from either, so that the difference is never found twice. A statement is owed only once, so an
-- invoice that repeats one is always a change.
{{ config(materialized='incremental') }}

with behind as (
    select * from {{ ref('int_sem_invoice_statements') }}
),

summed as (
    select
        invoice_number,
        component,
        sum(statement_amount) filter (where direction = 1) as statements_amount,
        sum(statement_amount) filter (where direction = 1 and is_billed_before) as repeated_amount,
        count(*) filter (where direction = 1) as unit_day_count,
        count(distinct supplier_unit) as unit_count,
        sum(statement_amount) filter (where direction = -1) as earlier_statements_amount,
        count(*) filter (where direction = -1) as earlier_unit_day_count,
        count(distinct settlement_date) filter (where direction = -1) as earlier_day_count
    from behind
    where participant is not null
    group by invoice_number, component
),

unknown_units as (
    select
        invoice_number,
        component,
        sum(statement_amount) filter (where direction = 1) as whole_amount,
        sum(direction * statement_amount) as change_amount
    from behind
    where participant is null
    group by invoice_number, component, supplier_unit
),

-- The least and the most that units which are not ours could add to an invoice.
unknown_bounds as (
    select
        invoice_number,
        component,
        sum(least(whole_amount, 0)) as whole_low,
        sum(greatest(whole_amount, 0)) as whole_high,
        sum(least(change_amount, 0)) as change_low,
        sum(greatest(change_amount, 0)) as change_high
    from unknown_units
    group by invoice_number, component
),

invoices as (
    select
        invoices.*,
        summed.statements_amount,
        summed.earlier_statements_amount,
        summed.repeated_amount,
        invoices.own_days <> datemultirange({{ days('invoices.period_start', 'invoices.period_end') }}) as is_repeat,
        (invoices.invoice_number, invoices.component) in (
            select
                lacking.invoice_number,
                lacking.component
            from {{ ref('int_sem_invoices_lacking_units') }} as lacking
        ) as lacks_unit,
        coalesce(summed.unit_day_count = summed.unit_count * (invoices.period_end - invoices.period_start + 1), false)
            as has_every_statement,
        coalesce(summed.earlier_day_count = invoices.period_end - invoices.period_start + 1, false)
        and summed.earlier_unit_day_count >= summed.unit_day_count
        -- A first statement that is repeated on only some days has nothing before it on the others.
        or (
            invoices.statement in ('indicative', 'initial')
            and summed.repeated_amount = summed.earlier_statements_amount
        ) is true as has_earlier_statements
    from {{ ref('int_sem_invoices') }} as invoices
    left join summed on invoices.invoice_number = summed.invoice_number and invoices.component = summed.component
),

pairs as (
    select
        invoices.invoice_number,
        invoices.component,
        earlier.invoice_number as earlier_number,
        earlier.amount as earlier_amount,
        earlier.statement as earlier_statement,
        earlier.invoice_order as earlier_order,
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
    where pairs.is_within and not invoices.is_repeat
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
        (array_agg(earlier_statement order by earlier_order desc))[1] as last_statement,
        array_agg(earlier_number order by earlier_number) as number_list,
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
        case when nearer.is_from_invoices then invoiced_before.number_list end as changed_invoice_numbers,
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
    left join unknown_bounds as bounds
        on invoices.invoice_number = bounds.invoice_number and invoices.component = bounds.component
    cross join
        lateral (
            select
                readings.billed_as,
                readings.earlier_amount,
                readings.preference = 2 as is_from_invoices,
                unknown_part.amount as unknown_amount
            from (
                values
                (
                    1, case when invoices.is_repeat then 'change' else 'whole' end,
                    coalesce(invoices.repeated_amount, 0), bounds.whole_low, bounds.whole_high
                ),
                (
                    2, 'change',
                    -- A repeat of an old statement is no change from the invoices for newer ones.
                    case
                        when not invoices.is_repeat or invoiced_before.last_statement = invoices.statement
                            then invoiced_before.amount
                    end,
                    bounds.whole_low, bounds.whole_high
                ),
                (
                    3, 'change', case when invoices.has_earlier_statements then invoices.earlier_statements_amount end,
                    bounds.change_low, bounds.change_high
                )
            ) as readings (preference, billed_as, earlier_amount, unknown_low, unknown_high)
            -- Until its own statements have all come, the earlier invoices are the best guess at the whole.
            cross join
                lateral (
                    select
                        invoices.amount + readings.earlier_amount
                        - case
                            when invoices.has_every_statement then invoices.statements_amount
                            else coalesce(invoiced_before.amount, invoices.earlier_statements_amount)
                        end as amount
                ) as gap
            cross join
                lateral (
                    select
                        least(
                            greatest({{ sem_difference('gap.amount') }}, coalesce(readings.unknown_low, 0)),
                            coalesce(readings.unknown_high, 0)
                        ) as amount
                ) as unknown_part
            where
                readings.earlier_amount is not null
                and (readings.preference > 1 or not (invoices.is_repeat and invoices.has_earlier_statements))
            order by
                abs(gap.amount - unknown_part.amount),
                abs(gap.amount),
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
            when {{ sem_difference('difference_amount - unknown_amount') }} = 0 then null
            when lacks_unit then 'no_statement'
            when lacks_earlier_invoice then 'no_earlier_invoice'
            when not has_one_currency then 'two_currencies'
        end as unchecked_reason
    from judged
)

select
    invoice_id,
    invoice_number,
    invoice_date,
    invoice_order,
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
    is_repeat,
    case when unchecked_reason is null then changed_invoice_numbers end as put_right_invoice_numbers,
    case when unchecked_reason is null then unknown_amount else 0 end as not_ours_amount,
    case
        when unchecked_reason is null then {{ sem_difference('difference_amount - unknown_amount') }}
    end as overcharge_amount
from reasoned
