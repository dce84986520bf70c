-- The lines that we make ourselves, in the shape of a backing sheet's. One VAT line taxes a whole entered invoice.
-- An estimate has no VAT, so each of its accounts is priced apart.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_generated_accounts_touched', 'slice_by': ['invoice_id', 'account']},
    indexes=[{'columns': ['invoice_id']}, {'columns': ['record_id']}, {'columns': ['account', 'period_end']}],
) }}

with lines as (
    select * from {{ ref('int_levy_lines') }}
    union all
    select * from {{ ref('int_network_estimate_lines') }}
)

select
    md5(
        concat_ws('|', lines.invoice_id, lines.account, lines.tariff, lines.charge, lines.timeslot, lines.message_id)
    )::uuid as line_id,
    case
        when invoices.origin = 'entered' then lines.invoice_id
        else md5(lines.invoice_id || lines.account)::uuid
    end as record_id,
    lines.invoice_id,
    null::integer as line_number,
    lines.account,
    lines.account_kind,
    '' as serial_number,
    lines.tariff,
    lines.charge,
    lines.timeslot,
    'normal' as state,
    false as is_rebill,
    lines.period_start,
    lines.period_end,
    null::numeric as invoiced_quantity,
    false as is_quantity_in_kwh,
    null::numeric as invoiced_rate,
    null::numeric as invoiced_amount,
    null::numeric as invoiced_mic_kva,
    null as item_number,
    null as cancelled_item_number,
    lines.read_kwh,
    {{ invoice_columns() }}
from lines
inner join {{ ref('int_invoices') }} as invoices on lines.invoice_id = invoices.invoice_id
