select distinct account from {{ changes(ref('int_invoice_lines')) }}
