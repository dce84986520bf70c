-- A debit that no credit and no undercharge explains is a query, with its share of the VAT that was billed on it.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_credits_touched', 'slice_by': ['credit_id']},
    indexes=[{'columns': ['credit_id']}, {'columns': ['finding_id']}, {'columns': ['invoice_id']}],
) }}

with debits as (
    select
        *,
        {{ round_money(divide('vat_amount * left_amount', 'amount')) }} as left_vat_amount
    from {{ ref('int_credits_balanced') }}
    where left_amount > 0 and kind <> 'unpaired_cancellation'
)

select
    credit_id,
    credit_id as finding_id,
    scheme,
    sender,
    participant,
    invoice_number,
    invoice_date,
    line_number,
    nullif(account, '') as account,
    period_start,
    period_end,
    charge,
    null as timeslot,
    null as statement,
    null::integer as period,
    'adjustment' as kind,
    case when kind = 'adjustment' then 'passed_through' else 'cancellation' end as cause,
    'query' as certainty,
    currency,
    left_amount - coalesce(left_vat_amount, 0) as net_amount,
    left_vat_amount as vat_amount,
    net_amount as billed_amount,
    net_amount - left_amount + coalesce(left_vat_amount, 0) as our_amount,
    concat(
        'A debit of ', amount, case when vat_amount is not null then ' with VAT' end, ' was billed as ',
        case when kind = 'adjustment' then 'an adjustment. ' else 'a second cancellation. ' end,
        case
            when left_amount = amount then 'No credit or undercharge for these days explains it.'
            else concat('Credits and undercharges explain ', amount - left_amount, ', which leaves ', left_amount, '.')
        end
    ) as working,
    line_id,
    record_id,
    invoice_id
from debits
