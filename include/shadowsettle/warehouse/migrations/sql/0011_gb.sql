-- EMR Settlement's backing data: D0362 (Contracts for Difference) and D0364 (Capacity Market).
create table raw.emr_files (
    file_id bigint primary key,
    line_number integer not null,
    flow text not null,
    flow_version text not null,
    file_reference text,
    sender text not null,
    recipient text,
    created_at timestamptz not null,
    test_flag text,
    trailer_line_number integer not null,
    stated_line_count integer not null,  -- between header and trailer, whichever form the trailer has
    found_line_count integer not null,
    checksum text,
    flow_count text
);

-- One row for each line between header and trailer.
create table raw.emr_records (
    file_id bigint not null,
    line_number integer not null,
    parent_line_number integer,
    group_code text not null,  -- the layout's name for the group, or 'unknown' with the whole line in `fields`
    fields jsonb not null  -- by the layout's field names: numbers exact, dates ISO, blanks left out
);
create index on raw.emr_records (group_code, file_id);

-- What is readable but breaks the catalogue's rules. The gate holds the file.
create table raw.emr_breaches (
    file_id bigint not null,
    line_number integer not null,
    detail text not null
);

create table raw.gb_demand (
    file_id bigint not null,
    line_number integer not null,
    party_id text not null,
    settlement_date date not null,
    settlement_code text not null,
    settlement_period integer not null,
    chargeable_mwh numeric,
    excluded_mwh numeric,
    cm_mwh numeric,
    withdrawn boolean
);

create table raw.cfd_generation (
    file_id bigint not null,
    line_number integer not null,
    settlement_date date not null,
    cfd_id text not null,
    payment_amount numeric,
    withdrawn boolean
);

create table raw.bank_rates (
    file_id bigint not null,
    line_number integer not null,
    rate_date date not null,
    rate_percent numeric,
    withdrawn boolean
);

-- Those of England and Wales, from the holidays library. Each full build fills it afresh.
create table ops.bank_holidays (
    holiday_date date primary key,
    name text not null
);
