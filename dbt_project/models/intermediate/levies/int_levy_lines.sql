-- The lines of the schemes that send no backing sheet. On an entered Northern levy an interval meter point has one
-- line over the period, and a period meter point one for each read taken in it. An estimate takes the month's days
-- for both. The tariff is the tariff group on the line's last supplied day.
{{ config(materialized='ephemeral', meta={'need_not_follow': {
    'int_time_bands': 'The bands decide only the lines of supplier units, which are in every slice.',
}}) }}

with invoices as (
    select * from {{ ref('int_invoices') }}
    where origin <> 'sheet'
),

charges as (
    select * from {{ ref('levy_charges') }}
),

supply as (
    select
        supply.*,
        charges.charge
    from {{ ref('int_generated_supply') }} as supply
    inner join charges on supply.scheme = charges.scheme and charges.account_kind = 'meter_point'
),

periods as (
    select
        supply.*,
        supply.period_start as line_start,
        supply.period_end as line_end,
        null::uuid as message_id,
        null::numeric as read_kwh
    from supply
    where supply.metering = 'interval' or supply.origin = 'estimate'
    union all
    select
        supply.*,
        reads.period_start,
        reads.period_end,
        reads.message_id,
        reads.read_kwh
    from supply
    inner join {{ ref('int_northern_reads') }} as reads
        on supply.mprn = reads.mprn and reads.period_end between supply.period_start and supply.period_end
    where supply.metering = 'period' and supply.origin = 'entered'
),

meter_point_lines as (
    select distinct on (invoice_id, mprn, charge, message_id) *
    from periods
    where from_date <= line_end and to_date >= line_start
    order by invoice_id asc, mprn asc, charge asc, message_id asc, to_date desc
),

invoice_days as (
    select
        charges.timeslot,
        day.local_date
    from invoices
    inner join charges on invoices.scheme = charges.scheme and charges.account_kind = 'supplier_unit'
    cross join lateral {{ each_day('invoices.period_start', 'invoices.period_end') }} as day
),

banded_days as materialized (
    select distinct
        timeslot,
        local_date
    from ({{ timeslot_quarter_hours('invoice_days') }}) as members
)

select
    invoice_id,
    mprn as account,
    'meter_point' as account_kind,
    coalesce(tariff_group, '') as tariff,
    charge,
    '' as timeslot,
    line_start as period_start,
    line_end as period_end,
    read_kwh,
    message_id
from meter_point_lines
where charge <> 'ccl' or is_subject_to_ccl is not false
union all
select
    invoices.invoice_id,
    coalesce(units.supplier_unit, ''),
    charges.account_kind,
    '',
    charges.charge,
    coalesce(charges.timeslot, ''),
    invoices.period_start,
    invoices.period_end,
    null,
    null
from invoices
inner join charges on invoices.scheme = charges.scheme
left join {{ ref('int_supplier_units') }} as units
    on
        charges.account_kind = 'supplier_unit'
        and invoices.participant = units.participant
        and invoices.jurisdiction = units.jurisdiction
where
    charges.account_kind = 'portfolio'
    or (units.supplier_unit is not null and exists (
        select 1 from banded_days
        where
            banded_days.timeslot = charges.timeslot
            and banded_days.local_date between invoices.period_start and invoices.period_end
    ))
union all
select
    invoice_id,
    '',
    'portfolio',
    '',
    'vat',
    '',
    period_start,
    period_end,
    null,
    null
from invoices
where origin = 'entered'
