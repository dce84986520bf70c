-- Each charge row is a line. Its quantity and rate are other rows of its group, named by the TUoS determinants table.
{{ config(materialized='ephemeral') }}
{% set group = 'invoices.invoice_id, sent.account_id, sent.vmeter_id, sent.period_start, sent.period_end, sent.note' %}

with sent as (
    select
        sent.*,
        invoices.invoice_id,
        {{ line_id('invoices.invoice_id', 'min(sent.line_number) over (partition by ' ~ group ~ ')', 0) }} as record_id
    from {{ ref('stg_tuos__rows') }} as sent
    inner join {{ ref('int_invoices_selected') }} as invoices
        on sent.file_id = invoices.file_id and sent.invoice_number = invoices.invoice_number
),

-- A code that a group gives twice, with two values, states neither.
figures as (
    select
        record_id,
        detail_type,
        upper(detail_code) as code,
        min(detail_value) as figure,
        min(detail_unit) as unit
    from sent
    where detail_type in ('CHARGING PARAMETERS', 'RATES')
    group by record_id, detail_type, upper(detail_code)
    having count(distinct detail_value) = 1
),

charges as (
    select
        sent.*,
        coalesce(determinants.timeslot, '') as timeslot,
        quantities.figure as quantity,
        coalesce(quantities.unit = 'KWH', false) as is_quantity_in_kwh,
        rates.figure as rate,
        case when sent.vmeter_name ~ '^[0-9]{10,11}$' then 'meter_point' else 'supplier_unit' end as account_kind,
        case
            when sent.vmeter_name ~ '^[0-9]{10,11}$' then sent.vmeter_name
            else coalesce(units.supplier_unit, sent.vmeter_name)
        end as account,
        case
            when sent.tariff = any(build.tuos_adjustment_tariffs) then 'adjustment'
            when sent.invoice_category = 'REBILL' and sent.note = 'CREDIT NOTE' then 'cancellation'
            else 'normal'
        end as state
    from sent
    cross join {{ ref('stg_ops__build') }} as build
    left join {{ ref('int_tuos_determinants') }} as determinants on upper(sent.detail_code) = determinants.charge
    left join figures as quantities
        on
            sent.record_id = quantities.record_id
            and quantities.detail_type = 'CHARGING PARAMETERS'
            and determinants.quantity_code = quantities.code
    left join figures as rates
        on sent.record_id = rates.record_id and rates.detail_type = 'RATES' and determinants.rate_code = rates.code
    left join {{ ref('int_tuos_supplier_units') }} as units
        on upper(sent.account_code) = units.account_code and upper(sent.vmeter_name) = units.vmeter_name
    where sent.detail_type = 'CHARGES FOR ACCOUNT IN CHARGING INTERVAL'
),

-- In the old layout a group's VAT makes one line, numbered as its first charge.
grouped as (
    select
        *,
        line_number = min(line_number) over record as is_first,
        sum(detail_value) over record as net_amount,
        sum(vat_amount) over record as record_vat_amount
    from charges
    window record as (partition by record_id)
)

select
    {{ line_id('grouped.invoice_id', 'grouped.line_number', 'lines.position') }} as line_id,
    grouped.record_id,
    grouped.invoice_id,
    grouped.line_number,
    grouped.account,
    grouped.account_kind,
    '' as serial_number,
    grouped.tariff,
    lines.charge,
    lines.timeslot,
    grouped.state,
    coalesce(grouped.invoice_category = 'REBILL', false) as is_rebill,
    grouped.period_start,
    grouped.period_end,
    lines.quantity as invoiced_quantity,
    grouped.is_quantity_in_kwh and lines.position = 1 as is_quantity_in_kwh,
    lines.rate as invoiced_rate,
    lines.amount as invoiced_amount,
    null::numeric as invoiced_mic_kva,
    null as item_number,
    null as cancelled_item_number
from grouped
cross join
    lateral (
        values
        (1, grouped.detail_code, grouped.timeslot, grouped.quantity, grouped.rate, grouped.detail_value),
        (2, 'vat', '', grouped.net_amount, null, grouped.record_vat_amount)
    ) as lines (position, charge, timeslot, quantity, rate, amount)
where lines.position = 1 or (grouped.is_first and lines.amount is not null)
