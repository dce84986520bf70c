-- A month's report, as it stood when it was frozen. A correction is a new version.
create table ops.monthly_reports (
    report_id bigint generated always as identity primary key,
    month_start date not null check (date_part('day', month_start) = 1),
    version integer not null,
    frozen_by text not null,
    frozen_at timestamptz not null default clock_timestamp(),
    build_id bigint not null references ops.builds,
    known_at timestamptz not null,  -- when the last file or decision that the build saw came
    note text,
    unique (month_start, version)
);

-- Each row is kept as JSON, whose numbers are exact, so that it outlasts a change to its mart's columns.
create table ops.monthly_report_rows (
    report_id bigint not null references ops.monthly_reports,
    mart text not null,
    content jsonb not null
);
create index on ops.monthly_report_rows (report_id, mart);

create function ops.refuse_change_to_report() returns trigger language plpgsql as $$
begin
    raise exception 'A frozen report never changes. Add a version with: shadowsettle month YYYY-MM --again';
end
$$;

create trigger is_frozen before update or delete or truncate on ops.monthly_reports
for each statement execute function ops.refuse_change_to_report();

create trigger is_frozen before update or delete or truncate on ops.monthly_report_rows
for each statement execute function ops.refuse_change_to_report();
