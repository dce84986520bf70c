-- The differences are over the lines that could be checked, so that a gap in our data never looks like an overcharge.
{{ config(meta={'slice': 'int_invoices_repriced', 'slice_by': ['invoice_id'], 'index_by': ['invoice_id']}) }}

with lines as not materialized (
    select * from {{ ref('int_line_results') }}
    where invoice_id in (select repriced.invoice_id from {{ ref('int_invoices_repriced') }} as repriced)
),

-- Counted apart, because count(distinct) would sort the lines with all of their amounts.
accounts as materialized (
    select
        invoice_id,
        tariff,
        charge,
        timeslot,
        count(account) as account_count
    from (
        select distinct
            account,
            invoice_id,
            tariff,
            charge,
            timeslot
        from lines
    ) as billed
    group by invoice_id, tariff, charge, timeslot
),

totals as (
    select
        invoice_id,
        tariff,
        charge,
        timeslot,
        sum(invoiced_quantity) as invoiced_quantity,
        sum(shadow_quantity) as shadow_quantity,
        sum(invoiced_quantity - shadow_quantity) filter (where variance is not null) as quantity_variance,
        sum(invoiced_quantity) filter (where variance is not null) as checked_quantity,
        sum(invoiced_amount) as invoiced_amount,
        sum(shadow_amount) as shadow_amount,
        sum(variance) as variance,
        sum(invoiced_amount) filter (where variance is not null) as checked_amount,
        coalesce(sum(variance) filter (where not is_cancelled and cause <> 'match'), 0.00) as open_variance,
        coalesce(sum(abs(invoiced_amount)) filter (where variance is null), 0.00) as unchecked_amount,
        count(*) filter (where state = 'normal' and not is_rebill) as new_line_count,
        count(*) filter (where state <> 'normal') as credit_line_count,
        count(*) filter (where state = 'normal' and is_rebill) as rebill_line_count
    from lines
    group by invoice_id, tariff, charge, timeslot
)

select
    invoices.scheme,
    invoices.invoice_number,
    nullif(totals.tariff, '') as tariff,
    totals.charge,
    nullif(totals.timeslot, '') as timeslot,
    invoices.currency,
    totals.invoiced_quantity,
    totals.shadow_quantity,
    totals.quantity_variance,
    {{ percent('totals.quantity_variance', 'totals.checked_quantity') }} as quantity_variance_percent,
    totals.invoiced_amount,
    totals.shadow_amount,
    totals.variance,
    {{ percent('totals.variance', 'totals.checked_amount') }} as variance_percent,
    totals.open_variance,
    totals.unchecked_amount,
    accounts.account_count,
    totals.new_line_count,
    totals.credit_line_count,
    totals.rebill_line_count,
    totals.invoice_id
from totals
left join accounts
    on
        totals.invoice_id = accounts.invoice_id
        and totals.tariff = accounts.tariff
        and totals.charge = accounts.charge
        and totals.timeslot = accounts.timeslot
inner join {{ ref('int_invoices') }} as invoices on totals.invoice_id = invoices.invoice_id
