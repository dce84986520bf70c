-- What the current TUoS invoices use, and a reference table lacks.
with charges as (
    select
        sent.*,
        invoices.invoice_date as billed_on
    from {{ ref('stg_tuos__rows') }} as sent
    inner join {{ ref('int_invoices') }} as invoices
        on sent.file_id = invoices.file_id and sent.invoice_number = invoices.invoice_number
    cross join {{ ref('stg_ops__build') }} as build
    where
        sent.detail_type = 'CHARGES FOR ACCOUNT IN CHARGING INTERVAL'
        and sent.tariff <> all(build.tuos_adjustment_tariffs)
),

lacking as (
    select
        'tuos_determinants' as reference_table,
        detail_code as charge,
        null as account_code,
        null as vmeter_name,
        billed_on,
        detail_value
    from charges
    where upper(detail_code) not in (select mapped.charge from {{ ref('int_tuos_determinants') }} as mapped)
    union all
    select
        'charges',
        detail_code,
        null,
        null,
        billed_on,
        detail_value
    from charges
    where
        lower(detail_code) not in (
            select mapped.charge from {{ ref('int_charges') }} as mapped
            where mapped.scheme = 'ROI_TUOS'
        )
    union all
    select
        'tuos_supplier_units',
        null,
        account_code,
        vmeter_name,
        billed_on,
        detail_value
    from charges
    where
        vmeter_name !~ '^[0-9]{10,11}$'
        and not exists (
            select 1 from {{ ref('int_tuos_supplier_units') }} as mapped
            where mapped.account_code = upper(charges.account_code) and mapped.vmeter_name = upper(charges.vmeter_name)
        )
)

select
    reference_table,
    charge,
    account_code,
    vmeter_name,
    count(*) as line_count,
    sum(abs(detail_value)) as invoiced_amount,
    max(billed_on) as invoice_date
from lacking
group by reference_table, charge, account_code, vmeter_name
