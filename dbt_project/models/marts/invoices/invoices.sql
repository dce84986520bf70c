{{ config(meta={'slice': 'int_invoices_repriced', 'slice_by': ['invoice_id']}) }}

with repriced as (
    select invoice_id from {{ ref('int_invoices_repriced') }}
),

totals as (
    select
        invoice_id,
        count(*) as line_count,
        bool_and(cause not in ('missing_data', 'not_settled')) filter (where charge <> 'vat') as is_net_known,
        min(statement) as statement,
        min(period_start) as period_start,
        max(period_end) as period_end,
        sum(invoiced_amount) filter (where charge <> 'vat') as invoiced_net,
        sum(invoiced_amount) filter (where charge = 'vat') as invoiced_vat,
        sum(shadow_amount) filter (where charge <> 'vat') as shadow_net,
        sum(shadow_amount) filter (where charge = 'vat') as shadow_vat,
        sum(variance) filter (where not is_cancelled and cause <> 'match') as open_variance,
        sum(tariff_variance) as tariff_variance,
        sum(abs(invoiced_amount)) filter (where variance is null) as unchecked_amount,
        sum(abs(invoiced_amount)) filter (where state = 'adjustment') as passed_through_amount
    from {{ ref('int_line_results') }}
    where invoice_id in (select repriced.invoice_id from repriced)
    group by invoice_id
)

select
    invoices.scheme,
    invoices.sender,
    invoices.recipient_id,
    invoices.invoice_number,
    invoices.invoice_date,
    invoices.currency,
    coalesce(invoices.entered_net, totals.invoiced_net) as invoiced_net,
    totals.invoiced_vat,
    totals.shadow_net,
    totals.shadow_vat,
    case
        when invoices.entered_net is null then coalesce(totals.open_variance, 0.00)
        when totals.is_net_known then invoices.entered_net - totals.shadow_net
    end as open_variance,
    totals.tariff_variance,
    coalesce(totals.unchecked_amount, 0.00) as unchecked_amount,
    coalesce(totals.passed_through_amount, 0.00) as passed_through_amount,
    totals.statement,
    (select build.started_at from {{ ref('stg_ops__build') }} as build) as settled_at,
    case
        when invoices.jurisdiction = 'GB'
            then invoices.invoice_date + (select build.dispute_days from {{ ref('stg_ops__build') }} as build)
    end as dispute_by,
    invoices.participant,
    invoices.jurisdiction,
    invoices.origin = 'entered' as is_entered,
    coalesce(invoices.period_start, totals.period_start) as period_start,
    coalesce(invoices.period_end, totals.period_end) as period_end,
    coalesce(totals.line_count, 0) as line_count,
    invoices.file_name,
    invoices.invoice_id
from {{ ref('int_invoices') }} as invoices
inner join repriced on invoices.invoice_id = repriced.invoice_id
left join totals on invoices.invoice_id = totals.invoice_id
where invoices.origin <> 'estimate'
