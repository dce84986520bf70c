-- Each detail is a line whose charge is its record type. CAN before the type cancels that charge.
-- The VAT line of an MPRN taxes all of that MPRN's other lines on the invoice.
{{ config(materialized='ephemeral') }}

with records as (
    select
        records.*,
        invoices.invoice_id,
        regexp_replace(records.record_type, '^CAN(?=.)', '') as charge,
        min(records.line_number) over (partition by invoices.invoice_id, records.mprn) as first_line_number
    from {{ ref('stg_ni_uos__records') }} as records
    inner join {{ ref('int_invoices_selected') }} as invoices on records.file_id = invoices.file_id
)

select
    {{ line_id('invoice_id', 'line_number', 1) }} as line_id,
    {{ line_id('invoice_id', 'first_line_number', 0) }} as record_id,
    invoice_id,
    line_number,
    mprn as account,
    'meter_point' as account_kind,
    serial_number,
    tariff,
    case when charge = 'VAT' then 'vat' else charge end as charge,
    timeslot,
    case
        when charge <> record_type then 'cancellation'
        when charge like any(select types.pattern from {{ ref('ni_adjustment_types') }} as types) then 'adjustment'
        else 'normal'
    end as state,
    false as is_rebill,
    period_start,
    period_end,
    units as invoiced_quantity,
    coalesce(unit = 'KWH', false) as is_quantity_in_kwh,
    rate as invoiced_rate,
    amount as invoiced_amount,
    null::numeric as invoiced_mic_kva,
    null as item_number,
    null as cancelled_item_number
from records
