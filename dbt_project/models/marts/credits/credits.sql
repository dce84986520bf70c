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
