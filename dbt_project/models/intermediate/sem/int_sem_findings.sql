-- The SEM's findings. One on a statement belongs to the invoice that bills that statement, or as yet to none.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_sem_findings_touched', 'slice_by': ['period_end']},
    indexes=[{'columns': ['period_end']}, {'columns': ['finding_id']}, {'columns': ['invoice_id']}],
) }}

with touched as (
    select period_end from {{ ref('int_sem_findings_touched') }}
),

invoices as (
    select * from {{ ref('int_sem_invoices_checked') }}
),

invoice_days as (
    select
        invoices.*,
        touched.period_end as settlement_date
    from invoices
    inner join touched on invoices.own_days @> touched.period_end
)

select
    found.finding_id,
    'SEM' as scheme,
    'SEMO' as sender,
    found.participant,
    invoice_days.invoice_number,
    invoice_days.invoice_date,
    null::integer as line_number,
    found.supplier_unit as account,
    found.settlement_date as period_start,
    found.settlement_date as period_end,
    found.component as charge,
    null as timeslot,
    found.statement,
    found.period,
    found.kind,
    found.cause,
    found.certainty,
    found.currency,
    found.net_amount,
    null::numeric as vat_amount,
    found.billed_amount,
    found.our_amount,
    found.working,
    null::uuid as line_id,
    null::uuid as record_id,
    invoice_days.invoice_id
from {{ ref('int_sem_statement_findings') }} as found
left join invoice_days
    on
        found.participant = invoice_days.participant
        and found.statement = invoice_days.statement
        and found.component = invoice_days.component
        and found.currency = invoice_days.currency
        and found.settlement_date = invoice_days.settlement_date
where found.settlement_date in (select touched.period_end from touched)
union all
select
    {{ finding_id(['invoice_id', 'component', "'invoice_total'"]) }},
    'SEM',
    'SEMO',
    participant,
    invoice_number,
    invoice_date,
    null,
    null,
    period_start,
    period_end,
    component,
    null,
    statement,
    null,
    'invoice_total',
    billed_as,
    case when not_ours_amount = 0 then 'exact' else 'at_least' end,
    currency,
    overcharge_amount,
    null,
    amount,
    statements_amount - earlier_amount + not_ours_amount,
    concat(
        'The invoice bills ', {{ sem_money('amount') }}, ' for ', component, ', but its ', statement,
        ' statements for ', period_start, ' to ', period_end, ' add up to ', {{ sem_money('statements_amount') }},
        case
            when billed_as = 'change'
                then concat(
                    '. It is taken to bill only the change from the ', {{ sem_money('earlier_amount') }},
                    ' settled before (', earlier_invoice_numbers, '), which is ',
                    {{ sem_money('statements_amount - earlier_amount') }}
                )
            when earlier_invoice_numbers is not null
                then '. It is taken to bill the whole again, and not the change from ' || earlier_invoice_numbers
        end,
        '.',
        case when is_repeat then ' An earlier invoice has billed the same statement, which is owed only once.' end,
        case
            when not_ours_amount <> 0
                then concat(
                    ' A further ', {{ sem_money('not_ours_amount') }},
                    ' may be for supplier units that we have no row for, and is queried apart.'
                )
        end
    ),
    null,
    null,
    invoice_id
from invoices
where overcharge_amount <> 0 and period_end in (select touched.period_end from touched)
