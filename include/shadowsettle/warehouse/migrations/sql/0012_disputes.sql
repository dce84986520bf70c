create table ops.disputes (
    dispute_id bigint generated always as identity primary key,
    scheme text not null,
    sender text,
    currency text not null,
    raised_by text not null,
    raised_at timestamptz not null default clock_timestamp()
);

-- What is disputed, as it stood then. A half-hour's account is its supplier unit, and its charge its component.
create table ops.dispute_items (
    item_id bigint generated always as identity primary key,
    dispute_id bigint not null references ops.disputes,
    kind text not null check (kind in ('line', 'gb_line', 'net_total', 'half_hour')),
    invoice_id uuid,
    invoice_number text,
    line_number integer,
    account text,
    serial_number text,
    charge text not null,
    timeslot text,
    state text,
    period_start date,
    period_end date,
    statement text,
    period integer,
    twins_before integer,  -- earlier lines of the invoice that differ only in their line number and figures
    other_timeslots text[],  -- those that the invoice billed for this account and charge
    invoiced_quantity numeric,
    shadow_quantity numeric,
    invoiced_amount numeric not null,
    shadow_amount numeric not null,
    disputed_amount numeric not null check (disputed_amount <> 0),
    cause text not null,
    file_name text,
    working text not null
);
create index on ops.dispute_items (dispute_id);

-- An item's billed_amount in the mart when it was raised. Recovery is measured from it.
create table ops.dispute_baselines (
    item_id bigint primary key references ops.dispute_items,
    billed_amount numeric not null
);

create table ops.dispute_events (
    event_id bigint generated always as identity primary key,
    dispute_id bigint not null references ops.disputes,
    event text not null check (event in ('open', 'sent', 'accepted', 'refused', 'note')),
    note text,
    recorded_by text not null,
    recorded_at timestamptz not null default clock_timestamp()
);
create index on ops.dispute_events (dispute_id);

create function ops.refuse_change_to_dispute() returns trigger language plpgsql as $$
begin
    raise exception 'The record of a dispute is only ever added to.';
end
$$;

create trigger is_kept before update or delete or truncate on ops.disputes
for each statement execute function ops.refuse_change_to_dispute();

create trigger is_kept before update or delete or truncate on ops.dispute_items
for each statement execute function ops.refuse_change_to_dispute();

create trigger is_kept before update or delete or truncate on ops.dispute_baselines
for each statement execute function ops.refuse_change_to_dispute();

create trigger is_kept before update or delete or truncate on ops.dispute_events
for each statement execute function ops.refuse_change_to_dispute();
