-- The DUoS records whose net is not the sum of their charges. That money is on no line, so it is read from the record.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_invoices_touched', 'slice_by': ['invoice_id']},
    indexes=[{'columns': ['invoice_id']}, {'columns': ['record_id']}, {'columns': ['account']}],
) }}

with records as (
    select
        *,
        coalesce(day_amount, 0) + coalesce(night_amount, 0) + coalesce(all_day_amount, 0)
        + coalesce(off_peak_amount, 0) + coalesce(smart_night_amount, 0) + coalesce(peak_amount, 0)
        + coalesce(standing_amount, 0) + coalesce(capacity_amount, 0)
        + coalesce(mic_surcharge_amount, 0) + coalesce(power_factor_amount, 0) as charges_amount
    from {{ ref('stg_duos__records') }}
)

select
    {{ line_id('invoices.invoice_id', 'records.line_number', 0) }} as record_id,
    invoices.invoice_id,
    invoices.file_id,
    invoices.invoice_date,
    invoices.participant,
    records.line_number,
    records.mprn as account,
    types.is_credit and records.adjustment_reference is null as is_adjustment,
    records.period_start,
    records.period_end,
    records.net_amount - records.charges_amount as difference_amount
from records
inner join {{ ref('int_invoices_selected') }} as invoices on records.file_id = invoices.file_id
left join {{ ref('duos_invoice_types') }} as types on records.invoice_type = types.invoice_type
where records.net_amount <> records.charges_amount
