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
create index on ops.files (file_id) where state = 'withdrawn';
create index on ops.files using hash (file_name);  -- which takes a name of any length

create table ops.file_withdrawals (
    decision_id bigint primary key references ops.decisions,
    file_id bigint not null references ops.files,
    is_withdrawn boolean not null  -- false undoes a withdrawal
);
