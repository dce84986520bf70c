-- Reads, their withdrawals, and cumulative readings (345 and the daily kinds of a smart-meter download).
-- The type and the stamp are in raw.message_headers.
create table raw.read_messages (
    file_id bigint not null,
    message_number integer not null,  -- from 1 in the file, and never that of an interval message in it
    line_number integer not null,
    mprn text not null,
    networks_reference text,
    read_date date,  -- for a reading at midnight, the day that ends then; only a withdrawal may lack one
    load_profile text,
    duos_group text,
    primary key (file_id, message_number)
);
create index on raw.read_messages (mprn);

create table raw.read_registers (
    file_id bigint not null,
    message_number integer not null,
    register_number integer not null,  -- from 1 in the message
    line_number integer not null,
    serial_number text not null,
    register text not null,
    timeslot text,
    unit text not null,
    reading numeric,
    multiplier numeric,
    previous_read_date date,
    consumption numeric,  -- already multiplied
    read_type text
);
create index on raw.read_registers (file_id, message_number);

create table raw.usage_factors (
    file_id bigint not null,
    message_number integer not null,
    line_number integer not null,
    timeslot text,
    effective_date date not null,
    actual_kwh numeric,
    estimated_kwh numeric
);
create index on raw.usage_factors (file_id, message_number);
