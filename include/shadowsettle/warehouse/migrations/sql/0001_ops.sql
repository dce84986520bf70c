-- The file register, the gates' results, the process log and the record of builds.
create schema if not exists ops;

create table ops.builds (
    build_id bigint generated always as identity primary key,
    marts_schema text not null,  -- 'marts', or a snapshot's schema
    since_build_id bigint not null,  -- what builds after this one took is new; 0 in a full build
    fingerprint text not null,  -- of the dbt project and the settings: a change forces a full build
    settings jsonb not null,
    as_of timestamptz,
    known_at timestamptz,
    started_at timestamptz not null default clock_timestamp(),
    published_at timestamptz,
    error text
);
create index on ops.builds (marts_schema, build_id);

create table ops.files (
    -- Ids rise in order of receipt, and by name within one batch, so the higher id is the later file.
    file_id bigint generated always as identity primary key,
    file_name text not null,
    sha256 text not null,
    size_bytes bigint not null,
    received_at timestamptz not null default clock_timestamp(),
    received_by text not null,
    state text not null default 'pending' check (state in ('pending', 'loaded', 'duplicate', 'held', 'rejected')),
    reason text,
    kind text,
    raw_tables text [] not null default '{}',  -- the tables of raw that the file has rows in
    record_count bigint,
    read_at timestamptz,
    counts_from timestamptz,  -- for a loaded file: received_at, or the moment that a person released it
    build_id bigint  -- the first build that took the loaded file; null while it waits for one
);
create index on ops.files (sha256);
create index on ops.files (build_id) where state = 'loaded';
create index on ops.files (file_id) where state = 'pending';

create table ops.gate_results (
    file_id bigint not null references ops.files,
    gate text not null,
    expectation text not null,
    is_passed boolean not null,
    detail text,
    checked_at timestamptz not null default clock_timestamp()
);
create index on ops.gate_results (file_id);

-- Every row of each key that the static-data gate set aside. Staging leaves these rows out.
create table ops.reference_faults (
    file_id bigint not null references ops.files,
    raw_table text not null,
    line_number integer not null,
    row_key text not null,
    fault text not null,
    detail text not null,
    primary key (file_id, raw_table, line_number)
);

create table ops.process_log (
    log_id bigint generated always as identity primary key,
    logged_at timestamptz not null default clock_timestamp(),
    actor text not null,
    step text not null,
    state text not null,
    file_id bigint references ops.files,
    message text not null
);
create index on ops.process_log (logged_at);
create index on ops.process_log (file_id);
