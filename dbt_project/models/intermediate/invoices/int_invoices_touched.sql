-- Whether a zero amount makes a line depends on whether its charge has a rate.
select invoice_id from {{ changes(ref('int_invoices')) }}
union
select invoice_id from {{ ref('int_invoices') }}
where {{ is_update() }} and scheme in (
    select changes.scheme from {{ changes(ref('int_charges_rated')) }}
)
