-- What would confirm each GB charge whose figures we have only from its own file. It is null once they are confirmed.
-- A daily levy needs our demand and the published rate. A share of a national total needs the supplier's own part,
-- which is its demand or what it paid on other invoices. Those are priced as stated, so ours must also agree.
{{ config(materialized='ephemeral') }}

with charges as (
    select * from {{ ref('int_emr_charges') }}
),

ours as (
    select * from {{ ref('int_gb_demand_days') }}
),

-- The days and runs that a share's demand is made of. A day's contribution is its own day, and one of its quarter's.
listed_days as (
    {% for model, owner in [
        ('reserve_days', 'parent_line_number'), ('cm_days', 'parent_line_number'),
        ('contribution_days', 'parent_line_number'), ('contribution_days', 'line_number'),
    ] %}
    select
        file_id,
        {{ owner }} as line_number,
        settlement_date,
        settlement_code
    from {{ ref('stg_emr__' ~ model) }}
    {{ 'union' if not loop.last }}
    {% endfor %}
),

our_demands as (
    select
        charges.line_id,
        {{ whole_sum(
            "case charges.scheme when 'GB_CM' then ours.cm_mwh else ours.chargeable_mwh - ours.excluded_mwh end"
        ) }} as mwh,
        count(*) * case charges.scheme when 'GB_CM' then 6 else 48 end as period_count
    from charges
    inner join listed_days on charges.file_id = listed_days.file_id and charges.line_number = listed_days.line_number
    left join ours
        on
            charges.party_id = ours.party_id
            and listed_days.settlement_date = ours.settlement_date
            and listed_days.settlement_code = ours.settlement_code
    group by charges.line_id, charges.scheme
    union all
    -- These two list no days, so any one run that we have for every day from their start to their end will do.
    select
        charges.line_id,
        sum(ours.chargeable_mwh - ours.excluded_mwh),
        count(*) * 48
    from charges
    inner join ours
        on charges.party_id = ours.party_id and ours.settlement_date between charges.start_date and charges.end_date
    where charges.scheme = 'GB_CFD' and charges.charge in ('mutualisation', 'operational_refund')
    group by charges.line_id, charges.start_date, charges.end_date, ours.settlement_code
    having count(ours.chargeable_mwh - ours.excluded_mwh) = charges.end_date - charges.start_date + 1
),

demands as (
    select
        charges.line_id,
        bool_or(not {{ differs('charges.supplier_part', 'our_demands.mwh', 0.001, 'our_demands.period_count') }})
            as is_agreed
    from charges
    inner join our_demands on charges.line_id = our_demands.line_id
    group by charges.line_id
),

payments as (
    select
        credits.line_id,
        abs(credits.supplier_part - sum(paid.invoiced_amount)) <= 0.01 as is_agreed
    from charges as credits
    inner join charges as paid
        on credits.party_id = paid.party_id and credits.scheme = paid.scheme and credits.paid_charge = paid.charge
    where
        paid.invoice_id <> credits.invoice_id
        and not paid.is_duplicate
        and case credits.charge
            when 'mutualisation_repayment'
                then credits.due_date = paid.due_date and credits.default_amount = paid.default_amount
            when 'mutualisation_credit' then paid.due_date between credits.period_start and credits.period_end
            else paid.period_start between credits.period_start and credits.period_end
        end
    group by credits.line_id, credits.supplier_part
),

-- Interest is like a levy: it needs the rate that is due, and an invoice of ours for at least the amount in default.
interest as (
    select
        stated.file_id,
        stated.line_number,
        (
            select bool_and(rates.is_failed is not null) from {{ ref('int_emr_interest_rates') }} as rates
            where rates.file_id = stated.file_id and rates.parent_line_number = stated.line_number
        ) as has_rates,
        exists(
            select 1 from {{ ref('int_emr_invoices') }} as unpaid
            inner join {{ ref('stg_emr__invoice_headers') }} as headers on unpaid.file_id = headers.file_id
            where
                unpaid.party_id = invoices.party_id
                and unpaid.invoice_number = stated.default_invoice_number
                and unpaid.file_id <> stated.file_id
                and headers.invoice_total >= stated.default_amount
        ) as has_invoice
    from {{ ref('stg_emr__interest_charges') }} as stated
    inner join {{ ref('int_emr_invoices') }} as invoices on stated.file_id = invoices.file_id
)

select
    charges.line_id,
    case
        when charges.is_duplicate then null
        when levies.file_id is not null
            then
                'Load ' || nullif(concat_ws(
                    ', and ',
                    case when levies.our_mwh is null then 'our GB demand for the day and its settlement run' end,
                    case when levies.published_rate is null then 'the published rate for the day' end
                ), '') || '.'
        when interest.file_id is not null
            then
                'Load ' || nullif(concat_ws(
                    ', and ',
                    case when interest.has_rates is not true then 'Bank Rate' end,
                    case when not interest.has_invoice then 'the invoice that shows the amount in default' end
                ), '') || '.'
        when charges.charge = 'scale_back'
            then 'Ask EMRS for the amounts received and payable. Nothing that can be loaded confirms a scale-back.'
        when charges.paid_charge is not null
            then
                case
                    when payments.is_agreed then null
                    when payments.is_agreed is null
                        then 'Load the earlier invoices on which we paid what this gives back.'
                    else 'What it says we paid is not what the loaded invoices billed. Load any others, or ask EMRS.'
                end
        when demands.is_agreed then null
        when not demands.is_agreed then 'The demand that it states is not ours. Correct our GB demand, or ask EMRS why.'
        when demands.line_id is null and charges.scheme = 'GB_CM'
            then 'Wait for a run on metered demand. This one lists no days to hold our GB demand against.'
        else 'Load our GB demand for each day and settlement run that the share is worked out from.'
    end as confirmed_by
from charges
left join {{ ref('int_emr_levy_days') }} as levies
    on charges.file_id = levies.file_id and charges.line_number = levies.line_number
left join interest on charges.file_id = interest.file_id and charges.line_number = interest.line_number
left join demands on charges.line_id = demands.line_id
left join payments on charges.line_id = payments.line_id
