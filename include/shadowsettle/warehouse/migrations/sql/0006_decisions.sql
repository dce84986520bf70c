-- People's decisions. Like raw they are only ever added, and the latest for a thing holds.
create table ops.decisions (
    decision_id bigint generated always as identity primary key,
    ops_table text not null,  -- the table that says what was decided
    decided_by text not null,
    decided_at timestamptz not null default clock_timestamp(),
    note text,
    build_id bigint  -- the first build that took the decision; null while it waits for one
);
create index on ops.decisions (build_id);

create table ops.ignored_exceptions (
    decision_id bigint not null references ops.decisions,
    message_id uuid not null,
    mprn text not null,
    exception text not null,
    is_ignored boolean not null,
    primary key (decision_id, message_id)
);

create table ops.usage_factor_overrides (
    decision_id bigint primary key references ops.decisions,
    mprn text not null,
    timeslot text not null,
    valid_from date not null,
    valid_to date check (valid_to >= valid_from),
    usage_factor_kwh numeric  -- null gives these days back to the messages
);

-- A replay prices only the invoices of this jurisdiction that have a line on these days.
alter table ops.builds add from_date date, add to_date date, add jurisdiction text;
