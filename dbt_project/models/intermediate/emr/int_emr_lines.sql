-- GB bills a day or month again at each settlement run, net of what it billed before. Lines with one party, charge and
-- re-run key (the day or month) form a chain. Each should bill our gross less what was billed before: what the first
-- line implies (its gross less its net), and the amounts of the lines before it. So the last line's variance is all
-- that is still open, and the earlier ones count as cancelled. There are only thousands of lines a year, so all are
-- worked out again whenever one may have changed.
{{ config(materialized='incremental', indexes=[{'columns': ['line_id']}]) }}

with settings as (
    select tolerance from {{ ref('stg_ops__build') }}
),

chained as (
    select
        charges.*,
        confirmations.confirmed_by as gross_confirmed_by,
        levies.our_mwh,
        coalesce(levies.published_rate, levies.rate) as our_rate,
        levies.supplier_mwh - levies.excluded_mwh as invoiced_quantity,
        levies.rate as invoiced_rate,
        coalesce(levies.our_mwh, levies.supplier_mwh - levies.excluded_mwh) as shadow_quantity,
        dense_rank() over (order by charges.party_id, charges.scheme, charges.chain, link.chain_key) as chain_number,
        first_value(charges.stated_gross - charges.invoiced_amount) over chain
        + sum(charges.invoiced_amount) over chain - charges.invoiced_amount as billed_before,
        lag(charges.invoice_id) over chain as previous_invoice_id,
        lag(charges.line_number) over chain as previous_line_number,
        lead(charges.invoice_id) over chain as next_invoice_id,
        lead(charges.line_number) over chain as next_line_number,
        array_agg(runs.run_order) over chain as run_orders,
        runs.run_order
    from {{ ref('int_emr_charges') }} as charges
    inner join {{ ref('int_emr_confirmations') }} as confirmations on charges.line_id = confirmations.line_id
    cross join lateral (select coalesce(charges.rerun_key, charges.line_id::text) as chain_key) as link
    left join {{ ref('int_emr_levy_days') }} as levies
        on charges.file_id = levies.file_id and charges.line_number = levies.line_number
    left join {{ ref('emr_runs') }} as runs on charges.settlement_code = runs.settlement_code
    window chain as (
        partition by charges.party_id, charges.scheme, charges.chain, link.chain_key
        order by charges.invoice_order, charges.line_id
    )
),

shadowed as (
    select
        *,
        case when is_duplicate then 0.00 else our_gross - billed_before end as shadow_amount
    from chained
),

judged as (
    select
        shadowed.*,
        case
            when shadowed.is_duplicate then 'duplicate'
            when shadowed.shadow_amount is null then 'missing_data'
            when abs(shadowed.invoiced_amount - shadowed.shadow_amount) <= settings.tolerance then 'match'
            when abs(shadowed.invoiced_quantity - shadowed.shadow_quantity) > 0.001 then 'quantity'
            when abs(shadowed.stated_gross - shadowed.invoiced_amount - shadowed.billed_before) > settings.tolerance
                then 'previously_billed'
            when abs(shadowed.stated_gross - shadowed.own_gross) > settings.tolerance then 'arithmetic'
            else 'rate'
        end as cause,
        -- A first line says for itself what was billed before it, so any net amount would add up.
        shadowed.previous_invoice_id is null and abs(shadowed.billed_before) > settings.tolerance as lacks_earlier_runs,
        shadowed.gross_confirmed_by is null and shadowed.shadow_amount is not null as is_gross_confirmed
    from shadowed
    cross join settings
),

-- The last run of each chain for which we have our own demand.
measured as (
    select distinct on (chain_number) *
    from judged
    where our_mwh is not null or is_gross_confirmed
    order by chain_number asc, invoice_order desc, line_id desc
),

-- Where that run's demand was wrong, a later run that we cannot check does not put it right by stating it again. The
-- later run may truly have had other volumes, so as much of the difference as it still states is only in doubt.
doubts as (
    select
        latest.line_id,
        round(doubted.mwh * measured.our_rate, 2) as amount,
        format(
            'Run %s stated %s MWh where we have %s. This run states %s, and nothing of ours bears that out. '
            || 'So %s MWh at %s is still in doubt.',
            measured.settlement_code, trim_scale(measured.invoiced_quantity), trim_scale(measured.our_mwh),
            trim_scale(latest.supplier_part), trim_scale(doubted.mwh), trim_scale(measured.our_rate)
        ) as working
    from measured
    inner join judged as latest on measured.chain_number = latest.chain_number and measured.line_id <> latest.line_id
    cross join lateral (select measured.invoiced_quantity - measured.our_mwh as mwh) as wrong
    cross join
        lateral (
            select greatest(least(wrong.mwh, 0), least(greatest(wrong.mwh, 0), latest.supplier_part - measured.our_mwh))
                as mwh
        ) as doubted
    cross join settings
    where
        measured.cause = 'quantity'
        and latest.next_invoice_id is null
        and abs(doubted.mwh * measured.our_rate) > settings.tolerance
),

-- An open error dates from the first line after the chain's last match.
spells as (
    select
        judged.*,
        doubts.amount as query_amount,
        doubts.working as query_working,
        count(*) filter (where judged.cause = 'match')
            over (partition by judged.chain_number order by judged.invoice_order, judged.line_id)
            as spell,
        -- A run bills the whole day or month afresh, so its figure also bears out what the runs before it billed.
        not judged.lacks_earlier_runs and count(*) filter (where judged.is_gross_confirmed) over later_runs > 0
            as is_borne_out_later,
        nullif(concat_ws(
            ' ',
            judged.gross_confirmed_by,
            case
                when judged.lacks_earlier_runs
                    then 'Load the earlier runs, which it is net of. If there were none, ask EMRS.'
            end
        ), '') as confirmed_by
    from judged
    left join doubts on judged.line_id = doubts.line_id
    window later_runs as (
        partition by judged.chain_number order by judged.invoice_order, judged.line_id
        rows between 1 following and unbounded following
    )
)

select
    line_id,
    invoice_id,
    line_number,
    scheme,
    party_id,
    charge,
    settlement_code,
    period_start,
    period_end,
    invoiced_quantity,
    invoiced_rate,
    invoiced_amount,
    shadow_quantity,
    shadow_amount,
    invoiced_amount - shadow_amount as variance,
    cause,
    stated_gross,
    own_gross,
    our_gross,
    case when rerun_key is not null then billed_before end as billed_before,
    working,
    coalesce(first_invoice_id, previous_invoice_id) as related_invoice_id,
    coalesce(first_line_number, previous_line_number) as related_line_number,
    next_invoice_id,
    next_line_number,
    (
        select string_agg(runs.settlement_code, ', ' order by runs.run_order)
        from {{ ref('emr_runs') }} as runs
        where
            runs.run_order > any(spells.run_orders)
            and runs.run_order < spells.run_order
            and (runs.run_order = any(spells.run_orders)) is not true
    ) as missing_runs,
    case when cause not in ('match', 'missing_data') then first_value(invoice_id) over errors end as error_invoice_id,
    cause = 'match' and confirmed_by is null as is_confirmed,
    confirmed_by,
    is_borne_out_later,
    query_amount,
    query_working,
    -- What a finding on the line is about: its chain, or else its charge and days on its invoice.
    case
        when rerun_key is not null then concat_ws('|', scheme, party_id, chain, rerun_key)
        else concat_ws('|', invoice_id, charge, period_start, period_end, due_date, row_number() over alike)
    end as subject
from spells
window
    errors as (partition by chain_number, spell order by cause in ('match', 'missing_data'), invoice_order, line_id),
    alike as (partition by invoice_id, charge, period_start, period_end, due_date order by line_id)
