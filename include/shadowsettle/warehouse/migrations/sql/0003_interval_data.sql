-- Interval data. A message is one MPRNLevelInfo, or one MPRN and day of a smart-meter download.

-- One row for each file of market messages.
create table raw.message_headers (
    file_id bigint primary key,
    line_number integer not null,
    message_type text not null,  -- as sent, so N341 keeps its N; HDF for a smart-meter download
    schema_version text,
    transaction_reference text,
    market_timestamp timestamptz not null,
    sender text,
    recipient_id text
);

-- What a trailer says, beside what the reader counted. No row where the file has no trailer.
create table raw.message_trailers (
    file_id bigint primary key,
    line_number integer not null,
    stated_mprn_count integer,
    stated_channel_count integer,
    found_mprn_count integer not null,
    found_channel_count integer not null
);

-- One row for each meter, register and day of a message. An array takes a tenth of the space of a row a value.
-- The loader adds each month's partition when it first meets that month.
create table raw.interval_channels (
    file_id bigint not null,
    total_watts bigint,  -- the sum of the known values
    peak_watts integer,
    channel_number integer not null,  -- from 1 in the file
    message_number integer not null,  -- from 1 in the file
    line_number integer not null,
    read_date date not null,
    version_number integer,
    interval_minutes smallint not null,
    interval_count smallint not null,  -- of the known values
    mprn text not null,
    serial_number text not null,
    register text not null,
    unit text not null,  -- as sent
    statuses text,  -- one code for the whole day, or one for each interval, separated by spaces and - where unknown
    -- Mean power in watts (or VAr), energy units converted. Element 1 starts at local midnight, there is one
    -- for every interval of the day, and an interval that the message leaves out is null.
    -- A day that stays below 32.768 kW, as a household's does, is in small_watts instead, at half the size.
    watts integer [],
    small_watts smallint [] check ((watts is null) <> (small_watts is null)),
    interval_fault text,  -- which timestamp was repeated, off the grid or outside the day
    stray_values text  -- the timestamps and values that therefore have no place in the array
) partition by range (read_date);
create index on raw.interval_channels (mprn, read_date);
create index on raw.interval_channels (file_id);
