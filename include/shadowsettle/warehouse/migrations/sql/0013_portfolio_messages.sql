-- The messages that keep the portfolio, and those that we do not use. No name, address or medical flag is stored.

-- Registrations, losses, cancellations and changes: 101, 105, 105L, 106D, 106E, 111, 111A, 111L, 115, 301 and 331.
-- The type and the stamp are in raw.message_headers.
create table raw.portfolio_messages (
    file_id bigint not null,
    message_number integer not null,  -- from 1 in the file
    line_number integer not null,
    mprn text not null,
    effective_date date,  -- only a 101 or a cancellation may lack one
    business_reference text,
    status_code text,
    supplier_unit text,
    duos_group text,
    load_profile text,
    loss_factor_code text,
    meter_configuration text,
    settlement_class text,
    mic_kva numeric,
    mic_date date,  -- dates the MIC, in place of effective_date
    mec_kva numeric,
    primary key (file_id, message_number)
);
create index on raw.portfolio_messages (mprn);

-- The meters that a message calls new, retained or removed. The message is a row of raw.portfolio_messages (a 331)
-- or of raw.read_messages (a 332).
create table raw.portfolio_meters (
    file_id bigint not null,
    message_number integer not null,
    line_number integer not null,
    serial_number text not null,
    change text not null check (change in ('new', 'retained', 'removed')),
    registers text []  -- the register codes of a 331's channels, as sent; null where it lists none
);
create index on raw.portfolio_meters (file_id, message_number);

alter table raw.read_messages
add column effective_date date,  -- as sent, whether or not it also stands in for a missing read date
add column status_code text,
add column meter_configuration text;

-- Only the header is kept of a type that no layout reads. It has no row in raw.message_headers.
create table raw.unused_messages (
    file_id bigint primary key,
    line_number integer not null,
    message_type text not null,
    schema_version text,
    transaction_reference text,
    market_timestamp timestamptz not null,
    sender text,
    recipient_id text
);

alter table raw.meter_points add column follow_messages boolean;

-- A curve that is published for one timeslot of a load profile. Its columns are those of raw.load_profiles.
create table raw.timeslot_profiles (
    file_id bigint not null,
    line_number integer not null,
    jurisdiction text not null,
    load_profile text not null,
    timeslot text not null,
    profile_date date not null,
    interval_minutes smallint not null,
    coefficients numeric [] not null
);
create index on raw.timeslot_profiles (file_id);
