-- The invoices that may bill a unit whose statements have not come. The unit is the participant's, in the invoice's
-- currency, and has meter points on the invoice's days or any other statement of the component.
{{ config(materialized='ephemeral') }}

with supplied as (
    select distinct
        supplier_unit,
        from_date,
        to_date
    from {{ ref('int_meter_points') }}
    where is_supplied
),

supplied_days as (
    select
        supplier_unit,
        range_agg({{ days('from_date', 'to_date') }}) as unit_days
    from supplied
    group by supplier_unit
),

stated_days as (
    select
        supplier_unit,
        component,
        statement,
        range_agg({{ days('settlement_date', 'settlement_date') }}) as unit_days
    from {{ ref('int_sem_days') }}
    group by supplier_unit, component, statement
)

select
    invoices.invoice_number,
    invoices.component,
    units.supplier_unit
from {{ ref('int_sem_invoices') }} as invoices
inner join {{ ref('int_supplier_units') }} as units
    on
        invoices.participant = units.participant
        and invoices.currency = case units.jurisdiction when 'NI' then 'GBP' else 'EUR' end
left join supplied_days on units.supplier_unit = supplied_days.supplier_unit
left join stated_days on units.supplier_unit = stated_days.supplier_unit and invoices.component = stated_days.component
where
    stated_days.supplier_unit is not null
    or supplied_days.unit_days && {{ days('invoices.period_start', 'invoices.period_end') }}
group by invoices.invoice_number, invoices.component, units.supplier_unit
having
    bool_or(
        stated_days.statement = invoices.statement
        and stated_days.unit_days && {{ days('invoices.period_start', 'invoices.period_end') }}
    ) is not true
