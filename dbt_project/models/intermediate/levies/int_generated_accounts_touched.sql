-- The accounts of entered invoices and estimates whose lines are to be made again.
with invoices as (
    select * from {{ ref('int_invoices') }}
    where origin <> 'sheet'
),

restated as (
    select
        invoice_id,
        jurisdiction
    from {{ changes(ref('int_invoices')) }}
    where origin <> 'sheet'
    union
    select
        invoice_id,
        jurisdiction
    from invoices
    where
        jurisdiction in (select changes.jurisdiction from {{ changes(ref('int_tariff_groups')) }})
        or (origin = 'estimate' and scheme in (select changes.scheme from {{ changes(ref('int_rates')) }}))
        or (origin = 'estimate' and scheme in (select changes.scheme from {{ changes(ref('int_charges')) }}))
),

changed as (
    select mprn from {{ ref('int_static_data_changed') }}
    union all
    select mprn from {{ changes(ref('int_northern_reads')) }}
    union all
    select mprn from {{ changes(ref('int_read_spans')) }}
    union all
    select mprn from {{ changes(ref('int_usage_factor_runs')) }}
    union all
    select account from {{ changes(ref('int_sheet_lines')) }}
),

-- The whole portfolio (a blank account) and the supplier units have few lines, so theirs are always made again.
others as (
    select '' as account
    union
    select supplier_unit from {{ ref('int_supplier_units') }}
    union
    select supplier_unit from {{ changes(ref('int_supplier_units')) }}
)

select
    restated.invoice_id,
    meter_points.mprn as account
from restated
inner join {{ ref('int_meter_points') }} as meter_points on restated.jurisdiction = meter_points.jurisdiction
where meter_points.is_supplied
union
select
    invoice_ids.invoice_id,
    accounts.account
from (
    select invoice_id from invoices
    union
    select invoice_id from restated
) as invoice_ids
cross join (
    select mprn as account from changed
    where {{ is_update() }}
    union
    select account from others
) as accounts
