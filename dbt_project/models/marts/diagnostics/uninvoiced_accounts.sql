-- The tariff and MIC are those of the last day that the meter point was supplied in the invoice's period.
{{ config(materialized='view') }}

with supplied as (
    select
        invoices.scheme,
        invoices.invoice_number,
        invoices.invoice_id,
        points.mprn,
        points.site_name,
        points.metering,
        points.mic_kva,
        case cycles.tariff_kind when 'tuos' then points.tuos_tariff else points.duos_tariff end as tariff,
        greatest(points.valid_from, invoices.period_start) as from_date,
        least(points.valid_to, invoices.period_end) as to_date
    from {{ ref('invoices') }} as invoices
    inner join {{ ref('billing_cycles') }} as cycles on invoices.scheme = cycles.scheme
    inner join {{ ref('meter_points') }} as points
        on
            invoices.participant = points.participant
            and invoices.jurisdiction = points.jurisdiction
            and invoices.period_end >= points.valid_from
            and invoices.period_start <= coalesce(points.valid_to, {{ last_day() }})
    where
        cycles.lists_meter_points
        -- We make an entered invoice's lines ourselves, so it cannot show whom the sender left out.
        and not invoices.is_entered
        and points.is_supplied
        -- The Republic bills TUoS for period meters by supplier unit.
        and not (invoices.scheme = 'ROI_TUOS' and points.metering = 'period')
        -- Every meter point pays DUoS. Only those with a TUoS tariff are on a TUoS bill by name.
        and (cycles.tariff_kind is distinct from 'tuos' or points.tuos_tariff <> '')
        and not exists (
            select 1 from {{ ref('invoice_variances') }} as lines
            where lines.account = points.mprn and lines.invoice_id = invoices.invoice_id
        )
)

select
    scheme,
    invoice_number,
    mprn,
    (array_agg(nullif(tariff, '') order by to_date desc))[1] as tariff,
    (array_agg(mic_kva order by to_date desc))[1] as mic_kva,
    (array_agg(metering order by to_date desc))[1] as metering,
    (array_agg(site_name order by to_date desc))[1] as site_name,
    min(from_date) as period_start,
    max(to_date) as period_end,
    sum(to_date - from_date + 1) as supplied_day_count,
    invoice_id
from supplied
group by scheme, invoice_number, invoice_id, mprn
