{{ config(meta={'slice': 'int_credits_touched', 'slice_by': ['credit_id'], 'index_by': ['credit_id', 'finding_id']}) }}

select
    allocations.credit_id,
    allocations.finding_id,
    credits.currency,
    allocations.credited_amount as amount,
    allocations.matched_at is not null as is_matched_by_person,
    allocations.matched_by,
    allocations.matched_at,
    allocations.note,
    credits.invoice_number as credit_invoice_number,
    credits.line_number as credit_line_number,
    credits.invoice_id as credit_invoice_id
from {{ ref('int_credit_allocations') }} as allocations
inner join {{ ref('int_credits') }} as credits on allocations.credit_id = credits.credit_id
where allocations.credit_id in (select touched.credit_id from {{ ref('int_credits_touched') }} as touched)
union all
select
    credit_id,
    finding_id,
    currency,
    credited_amount,
    false,
    null,
    null,
    null,
    credit_invoice_number,
    null,
    credit_invoice_id
from {{ ref('int_sem_totals_put_right') }}
where credit_id in (select touched.credit_id from {{ ref('int_credits_touched') }} as touched)
