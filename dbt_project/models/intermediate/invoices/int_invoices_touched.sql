-- The backing sheets to make into lines again. Whether a zero DUoS amount makes a line depends on its having a rate,
-- and a TUoS line depends on the mappings.
with schemes as (
    select scheme from {{ changes(ref('int_charges_rated')) }}
    where scheme = 'ROI_DUOS'
    union
    select 'ROI_TUOS' from {{ changes(ref('int_tuos_determinants')) }}
    union
    select 'ROI_TUOS' from {{ changes(ref('int_tuos_supplier_units')) }}
)

select invoice_id from {{ changes(ref('int_invoices')) }}
where origin = 'sheet'
union
select invoice_id from {{ ref('int_invoices') }}
where origin = 'sheet' and scheme in (select schemes.scheme from schemes)
