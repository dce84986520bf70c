-- Loose money in pieces, and what is left of each once the debits and credits of its pool have been netted. A pool is
-- one account's money for one scheme and one span of days. Lines with no account pool by participant.
-- A cancellation of a line that we have never seen may belong to a bill that is not loaded, so it joins no pool.
{{ config(
    materialized='incremental',
    meta={
        'slice': 'int_credit_accounts_touched',
        'slice_by': ['account'],
        'need_not_follow': {'int_sheet_lines': 'Its changes make int_accounts_touched, which the slice reads.'},
    },
    indexes=[{'columns': ['account']}, {'columns': ['credit_id']}],
) }}

with lines as (
    select
        loose.*,
        case
            when loose.state = 'adjustment' then 'adjustment'
            when
                exists (
                    select 1
                    from {{ ref('int_sheet_lines') }} as own
                    inner join {{ ref('int_sheet_lines') }} as billed
                        on
                            own.scheme = billed.scheme
                            and own.account = billed.account
                            and own.charge_code = billed.charge_code
                            and own.timeslot = billed.timeslot
                    where
                        own.record_id = loose.record_id
                        and loose.line_id in (own.line_id, own.record_id)
                        and {{ could_cancel('own', 'billed') }}
                )
                then 'second_cancellation'
            else 'unpaired_cancellation'
        end as kind
    from {{ ref('int_loose_lines') }} as loose
    where loose.account in (select touched.account from {{ ref('int_credit_accounts_touched') }} as touched)
),

-- The id names no line, because an invoice that is sent again may number its lines anew.
pieces as (
    select
        {{ finding_id(['invoice_id', 'account', 'period_start', 'period_end', 'kind']) }} as credit_id,
        scheme,
        sender,
        participant,
        invoice_number,
        invoice_date,
        invoice_order,
        account,
        period_start,
        period_end,
        kind,
        currency,
        invoice_id,
        min(line_number) as line_number,
        (array_agg(line_id order by line_id) filter (where line_id <> record_id))[1] as line_id,
        (array_agg(record_id order by line_id))[1] as record_id,
        case when count(distinct charge) = 1 then min(charge) else 'adjustment' end as charge,
        sum(net_amount) as net_amount,
        sum(vat_amount) as vat_amount,
        sum(net_amount + coalesce(vat_amount, 0)) as amount
    from lines
    group by
        scheme, sender, participant, invoice_number, invoice_date, invoice_order, account, period_start, period_end,
        kind, currency, invoice_id
),

pooled as (
    select
        *,
        count(*) over pool as pool_count,
        sum(amount) over pool as pool_amount,
        sum(greatest(amount, 0)) over newest_first as debits_since,
        sum(least(amount, 0)) over newest_first as credits_since
    from pieces
    where amount <> 0
    window
        pool as (
            partition by
                scheme, account, period_start, period_end,
                case when account = '' then participant end,
                case when kind = 'unpaired_cancellation' then credit_id end
        ),
        newest_first as (pool order by invoice_order desc, line_number desc, credit_id desc)
)

-- The oldest pieces are netted first, so what the pool adds up to stays on the newest that have its sign.
select
    credit_id,
    scheme,
    sender,
    participant,
    invoice_number,
    invoice_date,
    invoice_order,
    line_number,
    account,
    period_start,
    period_end,
    charge,
    kind,
    currency,
    net_amount,
    vat_amount,
    amount,
    case
        when amount > 0 then greatest(least(amount, pool_amount - debits_since + amount), 0.00)
        else least(greatest(amount, pool_amount - credits_since + amount), 0.00)
    end as loose_amount,
    pool_count,
    line_id,
    record_id,
    invoice_id
from pooled
