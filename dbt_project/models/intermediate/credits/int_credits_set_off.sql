-- Sets loose money against its account's exact and at_least findings for the very same days, oldest first. A credit
-- repays overcharges, and a debit collects undercharges.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_credit_accounts_touched', 'slice_by': ['account']},
    indexes=[{'columns': ['account']}, {'columns': ['credit_id']}, {'columns': ['finding_id']}],
) }}

with credits as (
    select * from {{ ref('int_credits') }}
    where
        account in (select touched.account from {{ ref('int_credit_accounts_touched') }} as touched)
        and kind <> 'unpaired_cancellation'
        and loose_amount <> 0
),

set_days as (
    select
        *,
        min(period_start) over (partition by scheme, account, read_set_id) as set_start,
        max(period_end) over (partition by scheme, account, read_set_id) as set_end
    from {{ ref('int_closed_set_days') }}
    where account in (select credits.account from credits)
),

-- An error in a closed set shows on whichever line runs out of read, and the operator may credit another.
days_served as (
    select
        credit_id,
        period_start,
        period_end
    from credits
    union
    select
        credits.credit_id,
        fellows.period_start,
        fellows.period_end
    from credits
    inner join set_days as own
        on
            credits.scheme = own.scheme
            and credits.account = own.account
            and (credits.period_start, credits.period_end)
            in ((own.period_start, own.period_end), (own.set_start, own.set_end))
    inner join set_days as fellows
        on own.scheme = fellows.scheme and own.account = fellows.account and own.read_set_id = fellows.read_set_id
),

findings as (
    select
        *,
        net_amount + coalesce(vat_amount, 0) as amount
    from {{ ref('int_network_findings') }}
    where
        certainty <> 'query'
        and (account = any(array(select distinct credits.account from credits)) or account is null)
),

pairs as (
    select
        credits.credit_id,
        findings.finding_id,
        credits.account as queue,
        -- On one record a charge comes before its tariff, and VAT comes last.
        row_number() over (
            partition by credits.account
            order by
                credits.invoice_order, credits.line_number, credits.credit_id, findings.invoice_date,
                length(findings.invoice_number), findings.invoice_number, findings.line_number,
                findings.net_amount = 0, findings.kind, findings.line_id, findings.finding_id
        ) as turn,
        abs(credits.loose_amount) as left_amount,
        abs(findings.amount) as open_amount,
        null::numeric as most_amount,
        {{ rounding_allowance('credits.pool_count + count(*) over (partition by credits.credit_id)') }} as allowance
    from credits
    inner join days_served on credits.credit_id = days_served.credit_id
    inner join findings
        on
            credits.scheme = findings.scheme
            and credits.account = coalesce(findings.account, '')
            and days_served.period_start = findings.period_start
            and days_served.period_end = findings.period_end
    where
        sign(findings.amount) = -sign(credits.loose_amount)
        and (credits.account <> '' or credits.participant = findings.participant)
),

moved as (
    {{ set_off('pairs') }}
)

select
    credits.account,
    moved.credit_id,
    moved.finding_id,
    findings.invoice_id,
    sign(findings.amount) * moved.used_amount as used_amount,
    sign(findings.amount) * moved.credited_amount as credited_amount
from moved
inner join credits on moved.credit_id = credits.credit_id
inner join findings on moved.finding_id = findings.finding_id
