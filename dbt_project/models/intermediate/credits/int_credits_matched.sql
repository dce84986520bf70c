-- People's matches, in the order made. Each moves only what is still left and open after int_credits_set_off, and no
-- more than was matched. One whose credit or finding has gone, or has changed its sign, moves nothing.
-- Matches are few and may cross accounts, so all are worked out again whenever one may have changed.
{{ config(materialized='incremental', indexes=[{'columns': ['credit_id']}, {'columns': ['finding_id']}]) }}

with latest as (
    select distinct on (credit_id, finding_id) * from {{ ref('stg_ops__credit_matches') }}
    order by credit_id asc, finding_id asc, decision_id desc
),

matches as (
    select * from latest
    where amount is not null
),

set_off as not materialized (
    select * from {{ ref('int_credits_set_off') }}
),

credits as (
    select
        pieces.*,
        pieces.loose_amount + coalesce((
            select sum(set_off.used_amount) from set_off
            where set_off.credit_id = pieces.credit_id
        ), 0) as left_amount
    from {{ ref('int_credits') }} as pieces
    where pieces.credit_id = any(array(select unnest(array[matches.credit_id, matches.finding_id]) from matches))
),

findings as (
    select
        found.finding_id,
        found.invoice_id,
        found.currency,
        found.net_amount + coalesce(found.vat_amount, 0) - coalesce((
            select sum(set_off.credited_amount) from set_off
            where set_off.finding_id = found.finding_id
        ), 0) as open_amount
    from {{ ref('int_findings') }} as found
    where
        found.finding_id = any(array(select matches.finding_id from matches))
        and found.finding_id not in (select repaid.finding_id from {{ ref('int_sem_totals_put_right') }} as repaid)
    union all
    -- The query on a debit has the debit's id, so the same money cannot both be repaid and settle an undercharge.
    select
        credit_id,
        invoice_id,
        currency,
        left_amount
    from credits
    where left_amount > 0 and kind <> 'unpaired_cancellation'
),

pairs as (
    select
        matches.credit_id,
        matches.finding_id,
        1 as queue,
        row_number() over (order by matches.decision_id, matches.position) as turn,
        abs(credits.left_amount) as left_amount,
        abs(findings.open_amount) as open_amount,
        abs(matches.amount) as most_amount,
        {{ rounding_allowance('credits.pool_count + count(*) over (partition by matches.credit_id)') }} as allowance
    from matches
    inner join credits on matches.credit_id = credits.credit_id
    inner join findings on matches.finding_id = findings.finding_id and credits.currency = findings.currency
    where sign(findings.open_amount) = sign(matches.amount) and sign(credits.left_amount) = -sign(matches.amount)
),

moved as (
    {{ set_off('pairs') }}
)

select
    moved.credit_id,
    moved.finding_id,
    findings.invoice_id,
    sign(matches.amount) * moved.used_amount as used_amount,
    sign(matches.amount) * moved.credited_amount as credited_amount,
    matches.decided_by as matched_by,
    matches.decided_at as matched_at,
    matches.note
from moved
inner join matches on moved.credit_id = matches.credit_id and moved.finding_id = matches.finding_id
inner join findings on moved.finding_id = findings.finding_id
