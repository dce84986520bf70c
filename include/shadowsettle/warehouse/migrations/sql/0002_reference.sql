-- The supplier's own tables, as each file gave them. Raw is append-only: dbt works out which row holds.
create schema if not exists raw;

create table raw.supplier_units (
    file_id bigint not null,
    line_number integer not null,
    supplier_unit text not null,
    participant text,
    jurisdiction text,
    withdrawn boolean
);

create table raw.recipients (
    file_id bigint not null,
    line_number integer not null,
    recipient_id text not null,
    participant text,
    jurisdiction text,
    valid_from date,
    valid_to date,
    withdrawn boolean
);

create table raw.meter_points (
    file_id bigint not null,
    line_number integer not null,
    mprn text not null,
    name text,
    jurisdiction text,
    supplier_unit text,
    status text,
    metering text,
    duos_tariff text,
    tuos_tariff text,
    load_profile text,
    loss_factor_code text,
    mic_kva numeric,
    valid_from date not null,
    valid_to date,
    withdrawn boolean
);
create index on raw.meter_points (file_id);
create index on raw.meter_points (mprn);

create table raw.meters (
    file_id bigint not null,
    line_number integer not null,
    mprn text not null,
    serial_number text not null,
    metering text,
    registers text,
    generator_id text,
    valid_from date not null,
    valid_to date,
    withdrawn boolean
);
create index on raw.meters (file_id);
create index on raw.meters (mprn);

create table raw.rates (
    file_id bigint not null,
    line_number integer not null,
    scheme text not null,
    tariff text,
    charge text not null,
    timeslot text,
    rate numeric,
    per text,
    factor numeric,
    tier_from numeric,
    tier_to numeric,
    valid_from date not null,
    valid_to date,
    withdrawn boolean
);

create table raw.charges (
    file_id bigint not null,
    line_number integer not null,
    scheme text not null,
    charge text not null,
    determinant text,
    parameter text,  -- a decimal, or a ratio of two decimals such as 1/3
    withdrawn boolean
);

create table raw.time_bands (
    file_id bigint not null,
    line_number integer not null,
    timeslot text not null,
    months text,  -- a number, or a range such as 11-2
    weekdays text,
    from_time time,
    to_time time,  -- may be 24:00
    clock text,
    holiday text,
    withdrawn boolean
);

create table raw.holiday_periods (
    file_id bigint not null,
    line_number integer not null,
    holiday_period text not null,
    valid_from date not null,
    valid_to date,
    withdrawn boolean
);
