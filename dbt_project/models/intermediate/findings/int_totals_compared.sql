-- The total that an invoice states for itself, beside the figure that it should be. A GB header's total and a backing
-- sheet's control total should be the sum of the lines. A sheet that fails this is held, so it is here only if a person
-- released it. An entered total should be ours, which is unknown while any of our lines lacks data or a rate.
with invoices as (
    select * from {{ ref('int_invoices') }}
    where invoice_id in (select repriced.invoice_id from {{ ref('int_invoices_repriced') }} as repriced)
),

gb_lines as (
    select
        invoice_id,
        min(period_start) as period_start,
        max(period_end) as period_end,
        count(*) as line_count,
        sum(invoiced_amount) as amount
    from {{ ref('int_emr_lines') }}
    group by invoice_id
),

-- A file with two headers is held. If a person releases it, the first counts.
gb_headers as (
    select distinct on (file_id)
        file_id,
        invoice_total
    from {{ ref('stg_emr__invoice_headers') }}
    order by file_id, line_number
),

totals as (
    select
        invoices.invoice_id,
        'header_total' as cause,
        gb_headers.invoice_total as billed_amount,
        coalesce(gb_lines.amount, 0.00) as our_amount,
        gb_lines.period_start,
        gb_lines.period_end,
        coalesce(gb_lines.line_count, 0) as line_count,
        false as is_vat_stated
    from invoices
    inner join gb_headers on invoices.file_id = gb_headers.file_id
    left join gb_lines on invoices.invoice_id = gb_lines.invoice_id
    where invoices.origin = 'sheet'
    union all
    select
        invoices.invoice_id,
        'control_total',
        sheets.control_total,
        records.*
    from invoices
    inner join {{ source('raw', 'duos_invoices') }} as sheets on invoices.file_id = sheets.file_id
    cross join
        lateral (
            select
                coalesce(sum(details.net_amount), 0.00) as amount,
                min(details.period_start) as period_start,
                max(details.period_end) as period_end,
                count(*) as line_count,
                count(*) > 0 as is_vat_stated
            from {{ source('raw', 'duos_records') }} as details
            where details.file_id = sheets.file_id
        ) as records
    union all
    select
        invoices.invoice_id,
        'control_total',
        (
            select coalesce(sum(total), 0.00)
            from unnest(array[
                sheets.consumption_total, sheets.capacity_surcharge_total, sheets.reactive_total,
                sheets.standing_total, sheets.transmission_rebate_total, sheets.ad_hoc_total, sheets.cancelled_total
            ]) as total
        ),
        records.*
    from invoices
    inner join {{ source('raw', 'ni_invoices') }} as sheets on invoices.file_id = sheets.file_id
    cross join
        lateral (
            select
                coalesce(sum(details.amount) filter (where details.record_type not in ('VAT', 'CANVAT')), 0.00)
                    as amount,
                min(details.period_start) as period_start,
                max(details.period_end) as period_end,
                count(*) as line_count,
                count(*) filter (where details.record_type in ('VAT', 'CANVAT')) > 0 as is_vat_stated
            from {{ source('raw', 'ni_records') }} as details
            where details.file_id = sheets.file_id
        ) as records
    union all
    select
        invoices.invoice_id,
        'net_total',
        invoices.entered_net,
        ours.amount,
        invoices.period_start,
        invoices.period_end,
        ours.line_count,
        false
    from invoices
    cross join
        lateral (
            select
                case when bool_and(lines.cause not in ('missing_data', 'not_settled')) then sum(lines.shadow_amount) end
                    as amount,
                count(*) as line_count
            from {{ ref('int_line_results') }} as lines
            where lines.invoice_id = invoices.invoice_id and lines.charge <> 'vat'
        ) as ours
    where invoices.origin = 'entered'
),

-- A GB total has the allowance of the check of the same name: half a penny for each line.
differences as (
    select
        totals.*,
        case
            when
                abs(totals.billed_amount - totals.our_amount)
                > greatest(build.tolerance, case when totals.cause = 'header_total' then 0.005 * totals.line_count end)
                then totals.billed_amount - totals.our_amount
        end as net_amount
    from totals
    cross join {{ ref('stg_ops__build') }} as build
)

select
    differences.*,
    invoices.scheme,
    invoices.sender,
    invoices.participant,
    invoices.invoice_number,
    invoices.invoice_date,
    invoices.currency,
    case when differences.is_vat_stated then {{ round_money('differences.net_amount * vat.rate') }} end as vat_amount
from differences
inner join invoices on differences.invoice_id = invoices.invoice_id
-- A total has no tariff, so it takes the rate for any tariff, or else the one rate that all the tariffs have.
left join
    lateral (
        select
            coalesce(
                min(rates.rate * coalesce(rates.factor, 1)) filter (where rates.tariff = ''),
                case when min(rates.rate) = max(rates.rate) then min(rates.rate * coalesce(rates.factor, 1)) end
            ) as rate
        from {{ ref('int_rates') }} as rates
        where
            rates.scheme = invoices.scheme
            and rates.charge = 'vat'
            and rates.per = 'fraction'
            and invoices.invoice_date between rates.from_date and rates.to_date
    ) as vat
    on true
