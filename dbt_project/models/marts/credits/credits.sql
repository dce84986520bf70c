{{ config(meta={
    'slice': 'int_credits_touched', 'slice_by': ['credit_id'], 'index_by': ['credit_id', 'invoice_id', 'account'],
}) }}

select
    credit_id,
    scheme,
    sender,
    participant,
    invoice_number,
    invoice_date,
    line_number,
    nullif(account, '') as account,
    period_start,
    period_end,
    kind,
    currency,
    net_amount,
    vat_amount,
    amount,
    amount - loose_amount + repaid_amount as netted_amount,
    allocated_amount,
    loose_amount - allocated_amount - left_amount as rounding_amount,
    left_amount - repaid_amount as left_amount,
    invoice_id
from {{ ref('int_credits_balanced') }}
union all
select
    credit_id,
    'SEM',
    'SEMO',
    participant,
    credit_invoice_number,
    credit_invoice_date,
    null,
    null,
    period_start,
    period_end,
    'resettlement',
    currency,
    -sum(credited_amount),
    null,
    -sum(credited_amount),
    0.00,
    -sum(credited_amount),
    0.00,
    0.00,
    credit_invoice_id
from {{ ref('int_sem_totals_put_right') }}
where credit_id in (select touched.credit_id from {{ ref('int_credits_touched') }} as touched)
group by
    credit_id, participant, credit_invoice_number, credit_invoice_date, period_start, period_end, currency,
    credit_invoice_id
