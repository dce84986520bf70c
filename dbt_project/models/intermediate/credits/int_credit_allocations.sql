-- What each credit gave to each finding, by the rule or by a person's match. Amounts have the finding's sign.
{{ config(materialized='ephemeral') }}

select
    credit_id,
    finding_id,
    used_amount,
    credited_amount,
    null as matched_by,
    null::timestamptz as matched_at,
    null as note
from {{ ref('int_credits_set_off') }}
union all
select
    credit_id,
    finding_id,
    used_amount,
    credited_amount,
    matched_by,
    matched_at,
    note
from {{ ref('int_credits_matched') }}
