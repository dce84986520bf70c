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

-- The held and rejected files, and whether each still needs a person. Bytes that came again are judged by their last
-- coming, but being found again in a folder undoes neither a dismissal nor a correction.
-- A held bill is corrected once all of its invoices have loaded in later files, whatever their names, unless those came
-- with it and are older. Of any other file we know too little. So its correction is taken to be a file of its name and
-- kind that came after it was stopped.
-- The mart `alerts` calls this for readers who have no rights on ops, so it runs with its owner's.
create function ops.stopped_files()
returns table (
    file_id bigint, file_name text, state text, reason text,
    is_dismissed boolean, is_corrected boolean, needs_attention boolean
)
stable security definer set search_path = pg_catalog, pg_temp language sql as $$
select
    *,
    not is_dismissed and not is_corrected as needs_attention
from (
    select
        files.file_id,
        files.file_name,
        files.state,
        files.reason,
        comings.is_dismissed,
        comings.is_loaded or coalesce(
            (
                select bool_and(exists (
                    select from ops.invoice_copies() as sent inner join ops.files as later using (file_id)
                    where
                        (sent.scheme, sent.sender, sent.invoice_number) = (own.scheme, own.sender, own.invoice_number)
                        and later.file_id > comings.first_id
                        and later.state = 'loaded'
                        and (sent.issued_at >= own.issued_at or later.received_at > stopped.logged_at)
                ))
                from ops.invoice_copies() as own
                where own.file_id = files.file_id
            ),
            exists (
                select from ops.files as later
                where
                    later.file_name = files.file_name
                    and later.received_at > stopped.logged_at
                    and (later.state = 'loaded' or (later.state = 'duplicate' and not later.is_found_by_scan))
                    and later.kind = coalesce(files.kind, later.kind)
            )
        ) as is_corrected
    from ops.files
    cross join lateral (
        select
            max(twin.file_id) as last_id,
            bool_or(twin.state = 'loaded') as is_loaded,
            case when files.is_found_by_scan then min(twin.file_id) else files.file_id end as first_id,
            files.is_dismissed or (files.is_found_by_scan and bool_or(twin.is_dismissed)) as is_dismissed
        from ops.files as twin
        where twin.sha256 = files.sha256 and (files.sha256 <> '' or twin.file_name = files.file_name)
    ) as comings
    cross join lateral (
        select min(logged_at) as logged_at from ops.process_log
        where file_id = comings.first_id and state in ('held', 'rejected')
    ) as stopped
    where files.state in ('held', 'rejected') and files.file_id = comings.last_id
) as judged
$$;
