-- What is needed to say when one file overrules another.

alter table ops.files
add column is_found_by_scan boolean not null default false,  -- in a folder, and not named, uploaded or dropped
add column is_compared boolean not null default true;  -- whether its reason yet says what it overrules

alter table ops.files alter column is_compared set default false;
update ops.files set is_compared = false where state = 'pending';

-- Of the files that give one invoice, the one with the greatest precedence counts: the latest by the invoice's own
-- stamp and, of equal stamps, the later received. The build and the notices of a load both ask this function.
create function ops.invoice_precedence(issued_at timestamptz, file_id bigint) returns numeric []
language sql immutable parallel safe
return array[extract(epoch from issued_at - timestamptz '2000-01-01 00:00Z'), file_id];

-- Each invoice in each backing sheet that was read, whatever the file's state, named as the staging models name it.
create function ops.invoice_copies()
returns table (file_id bigint, scheme text, sender text, invoice_number text, issued_at timestamptz)
stable language sql as $$
select file_id, 'ROI_DUOS' as scheme, upper(sender) as sender, invoice_number, issued_at
from raw.duos_invoices
union all
select
    file_id, case when upper(sender) like 'SONI%' then 'NI_TUOS' else 'NI_DUOS' end, upper(sender), invoice_number,
    issued_at
from raw.ni_invoices
union all
select file_id, 'ROI_TUOS', 'EIRGRID', invoice_number, max(invoice_date)::timestamp at time zone 'Europe/Dublin'
from raw.tuos_rows
group by file_id, invoice_number
union all
select
    sent.file_id, case header.group_code when '55I' then 'GB_CFD' else 'GB_CM' end, upper(sent.sender),
    header.fields ->> 'invoice_number', sent.created_at
from raw.emr_files as sent
cross join lateral (
    select group_code, fields from raw.emr_records
    where file_id = sent.file_id and group_code in ('55I', '71I')
    order by line_number
    limit 1
) as header
$$;
