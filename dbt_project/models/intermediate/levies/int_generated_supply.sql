-- Each touched meter point's rows on the days that the invoice's participant supplies it.
{{ config(materialized='ephemeral') }}

select
    invoices.invoice_id,
    invoices.origin,
    invoices.scheme,
    invoices.tariff_kind,
    invoices.period_start,
    invoices.period_end,
    ours.mprn,
    ours.from_date,
    ours.to_date,
    ours.metering,
    case invoices.tariff_kind when 'tuos' then ours.tuos_tariff else ours.duos_tariff end as tariff,
    groups.tariff_group,
    groups.is_subject_to_ccl
from {{ ref('int_generated_accounts_touched') }} as touched
inner join {{ ref('int_invoices') }} as invoices on touched.invoice_id = invoices.invoice_id
inner join {{ ref('int_meter_points') }} as ours
    on
        touched.account = ours.mprn
        and invoices.participant = ours.participant
        and invoices.jurisdiction = ours.jurisdiction
left join {{ ref('int_tariff_groups') }} as groups
    on ours.jurisdiction = groups.jurisdiction and ours.duos_tariff = groups.tariff
where ours.is_supplied
