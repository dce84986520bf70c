-- A DUoS record becomes one line for each charge on it. It states no rates.
{{ config(materialized='ephemeral') }}

{#- One row for each charge. Its position is part of its lines' ids, which disputes refer to, so never change one. #}
{%- set columns = ['position', 'charge', 'timeslot', 'quantity', 'amount'] %}
{%- set charges = [
    (1, "'energy'", "'00D'", 'day_kwh', 'day_amount'),
    (2, "'energy'", "'00N'", 'night_kwh', 'night_amount'),
    (3, "'energy'", "'24H'", 'all_day_kwh', 'all_day_amount'),
    (4, "'energy'", "'01D'", 'off_peak_kwh', 'off_peak_amount'),
    (5, "'energy'", "'01N'", 'smart_night_kwh', 'smart_night_amount'),
    (6, "'energy'", "'01P'", 'peak_kwh', 'peak_amount'),
    (7, "'standing'", "''", 'direction * (records.period_end - records.period_start + 1)', 'standing_amount'),
    (8, "'capacity'", "''", 'direction * abs(mic_kva)', 'capacity_amount'),
    (9, "'mic_surcharge'", "''", 'direction * ' ~ above_zero('excess_kva'), 'mic_surcharge_amount'),
    (10, "'power_factor'", "''", 'direction * ' ~ above_zero('excess_kvarh'), 'power_factor_amount'),
    (11, "'vat'", "''", 'net_amount', 'gross_amount - net_amount'),
] %}

with records as (
    select
        records.*,
        invoices.invoice_id,
        {{ line_id('invoices.invoice_id', 'records.line_number', 0) }} as record_id,
        types.is_rebill,
        case
            when not types.is_credit then 'normal'
            when records.adjustment_reference is null then 'adjustment'
            else 'cancellation'
        end as state,
        -- A credit writes its kWh negative, but its days and kVA as they were billed.
        case when types.is_credit then -1 else 1 end as direction,
        records.max_kva - records.mic_kva as excess_kva,
        abs(records.reactive_kvarh) - round(abs(
            coalesce(records.day_kwh, 0) + coalesce(records.night_kwh, 0) + coalesce(records.all_day_kwh, 0)
            + coalesce(records.off_peak_kwh, 0) + coalesce(records.smart_night_kwh, 0) + coalesce(records.peak_kwh, 0)
        ) / 3, 6) as excess_kvarh
    from {{ ref('stg_duos__records') }} as records
    inner join {{ ref('int_invoices_selected') }} as invoices on records.file_id = invoices.file_id
    left join {{ ref('duos_invoice_types') }} as types on records.invoice_type = types.invoice_type
    offset 0  -- works these out once a record, not once a charge
)

select
    {{ line_id('records.invoice_id', 'records.line_number', 'charges.position') }} as line_id,
    records.record_id,
    records.invoice_id,
    records.line_number,
    records.mprn as account,
    'meter_point' as account_kind,
    '' as serial_number,
    records.tariff,
    charges.charge,
    charges.timeslot,
    records.state,
    records.is_rebill,
    records.period_start,
    records.period_end,
    charges.quantity as invoiced_quantity,
    charges.charge = 'energy' as is_quantity_in_kwh,
    null::numeric as invoiced_rate,
    charges.amount as invoiced_amount,
    records.mic_kva as invoiced_mic_kva,
    records.item_number,
    records.adjustment_reference as cancelled_item_number
from records
-- Postgres compiles a lateral `values` list again for every record, which takes several times as long as arrays do.
cross join
    lateral (
        select
        {%- for column in columns %}
            unnest(array[{{ charges | map(attribute=loop.index0) | join(', ') }}]) as {{ column }}
            {{- ',' if not loop.last }}
        {%- endfor %}
    ) as charges
where
    case
        when charges.charge = 'energy' then charges.amount <> 0 or charges.quantity <> 0
        when charges.amount = 0
            then
                exists (
                    select 1 from {{ ref('int_charges_rated') }} as rated
                    where
                        rated.scheme = 'ROI_DUOS'
                        and rated.charge = charges.charge
                        and rated.tariff in (records.tariff, '')
                )
        else charges.amount is not null
    end
