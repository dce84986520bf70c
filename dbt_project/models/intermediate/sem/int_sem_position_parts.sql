-- What each SEM invoice states, what of that is confirmed, and why the rest is not. An invoice takes the parts of its
-- statements. One that bills only a change also takes back those of the earlier statements, so that the invoices for a
-- day add up to the newest. Without the earlier statements nothing of a change can be confirmed.
{{ config(materialized='incremental', indexes=[{'columns': ['invoice_id']}]) }}

with invoices as (
    select
        *,
        billed_as = 'whole' or (has_earlier_statements and unchecked_reason is distinct from 'no_statement')
            as is_traced
    from {{ ref('int_sem_invoices_checked') }}
),

statements as (
    select
        behind.*,
        invoices.is_traced
    from {{ ref('int_sem_invoice_statements') }} as behind
    inner join invoices on behind.invoice_number = invoices.invoice_number and behind.component = invoices.component
    where behind.participant is not null and (behind.direction = 1 or invoices.billed_as = 'change')
),

found as (
    select
        invoice_number,
        component,
        sum(differing_amount) as amount
    from statements
    where has_own_findings
    group by invoice_number, component
),

parts as (
    select
        statements.invoice_number,
        parts.part,
        statements.direction * parts.amount as amount,
        case statements.direction when 1 then parts.line_count else 0 end as line_count
    from statements
    cross join
        lateral (
            values
            ('confirmed', statements.confirmed_amount, null),
            {% for reason in ['no_price', 'no_volume', 'market_volume_only', 'within_bounds'] %}
            ('{{ reason }}', statements.{{ reason }}_amount, statements.{{ reason }}_count),
            {% endfor %}
            (
                case when statements.has_own_findings then 'under_query' else 'superseded' end,
                statements.doubted_amount,
                statements.doubted_count
            ),
            (
                'superseded',
                case when not statements.has_own_findings then statements.differing_amount end,
                case when not statements.has_own_findings then statements.differing_count end
            )
        ) as parts (part, amount, line_count)
    where statements.is_traced
    union all
    select
        invoices.invoice_number,
        parts.*,
        1
    from invoices
    left join found on invoices.invoice_number = found.invoice_number and invoices.component = found.component
    cross join lateral (select invoices.earlier_statements_amount - invoices.earlier_amount as amount) as put_right
    cross join
        lateral (
            values
            ('stated', invoices.amount),
            ('not_ours', invoices.not_ours_amount),
            (
                coalesce(invoices.unchecked_reason, 'confirmed'),
                case
                    when invoices.is_traced
                        then
                            invoices.difference_amount - invoices.not_ours_amount
                            - coalesce(invoices.overcharge_amount, 0)
                end
            ),
            (
                case when {{ sem_difference('put_right.amount') }} = 0 then 'confirmed' else 'earlier_difference' end,
                case when invoices.is_traced and invoices.billed_as = 'change' then put_right.amount end
            ),
            (
                coalesce(invoices.unchecked_reason, 'no_earlier_statement'),
                case
                    when not invoices.is_traced
                        then
                            invoices.amount - invoices.not_ours_amount - coalesce(invoices.overcharge_amount, 0)
                            - coalesce(found.amount, 0)
                end
            )
        ) as parts (part, amount)
),

totals as (
    select
        invoice_number,
        part,
        sum(line_count) as line_count,
        sum(amount) as amount
    from parts
    where amount is not null
    group by invoice_number, part
    having sum(amount) <> 0 or part = 'stated'
),

headers as (
    select
        invoice_id,
        invoice_number,
        invoice_date,
        currency,
        min(participant) as participant,
        min(period_start) as period_start,
        max(period_end) as period_end
    from invoices
    group by invoice_id, invoice_number, invoice_date, currency
)

select
    headers.*,
    'SEM' as scheme,
    'SEMO' as sender,
    false as is_vat_stated,
    totals.part,
    reasons.remedy,
    case when reasons.reason is not null then totals.line_count end as line_count,
    totals.amount
from headers
inner join totals on headers.invoice_number = totals.invoice_number
left join {{ ref('sem_unconfirmed_reasons') }} as reasons on totals.part = reasons.reason
