-- Taking a loaded file back, and setting a held or rejected one aside.

alter table ops.files
drop constraint files_state_check,
add constraint files_state_check check (
    state in ('pending', 'loaded', 'duplicate', 'held', 'rejected', 'withdrawn')
),
add column is_dismissed boolean not null default false;

-- A withdrawn file keeps its build_id and counts_from, because it still counts at earlier moments.
drop index ops.files_build_id_idx;
create index files_build_id_idx on ops.files (build_id) where state in ('loaded', 'withdrawn');
create index on ops.files (file_id) where state in ('held', 'rejected');
create index on ops.files (file_name);

create table ops.file_withdrawals (
    decision_id bigint primary key references ops.decisions,
    file_id bigint not null references ops.files,
    is_withdrawn boolean not null  -- false undoes a withdrawal
);

-- The held and rejected files, and whether each still needs a person. Bytes that came again are judged by their last
-- coming. A held bill is corrected once all of its invoices have loaded in later files, whatever their names. Of any
-- other file we know too little, so a later one of its name and kind is taken to be its correction.
create function ops.stopped_files()
returns table (
    file_id bigint, file_name text, state text, reason text,
    is_dismissed boolean, is_corrected boolean, needs_attention boolean
)
stable language sql as $$
with file_invoices as not materialized (
    select file_id, 'duos' as format, sender, invoice_number from raw.duos_invoices
    union all
    select file_id, 'ni_uos', sender, invoice_number from raw.ni_invoices
    union all
    select distinct file_id, 'tuos', '', invoice_number from raw.tuos_rows
    union all
    select file_id, group_code, '', fields ->> 'invoice_number' from raw.emr_records where group_code in ('55I', '71I')
)

select
    *,
    not is_dismissed and not is_corrected as needs_attention
from (
    select
        files.file_id,
        files.file_name,
        files.state,
        files.reason,
        files.is_dismissed,
        coalesce(
            (
                select bool_and(exists (
                    select from file_invoices as sent inner join ops.files as later using (file_id)
                    where
                        (sent.format, sent.sender, sent.invoice_number) = (own.format, own.sender, own.invoice_number)
                        and later.file_id > files.file_id
                        and later.state = 'loaded'
                ))
                from file_invoices as own
                where own.file_id = files.file_id
            ),
            exists (
                select from ops.files as later
                where
                    later.file_name = files.file_name
                    and later.file_id > files.file_id
                    and later.state in ('loaded', 'duplicate')
                    and later.kind = coalesce(files.kind, later.kind)
            )
        ) as is_corrected
    from ops.files
    where
        files.state in ('held', 'rejected') and not exists (
            select from ops.files as later
            where
                later.sha256 = files.sha256
                and later.file_id > files.file_id
                and (files.sha256 <> '' or later.file_name = files.file_name)
        )
) as judged
$$;
