-- What net demand is worked out from, and what the meter operator and the market say that it was.
create table raw.loss_factors (
    file_id bigint not null,
    line_number integer not null,
    jurisdiction text not null,
    loss_factor_code text not null,
    timeslot text,
    factor numeric,
    valid_from date not null,
    valid_to date,
    withdrawn boolean
);

create table raw.settlement_calendar (
    file_id bigint not null,
    line_number integer not null,
    settlement_date date not null,
    run text,
    published_on date,
    statement text,
    withdrawn boolean
);

create table raw.load_profiles (
    file_id bigint not null,
    line_number integer not null,
    jurisdiction text not null,
    load_profile text not null,
    profile_date date not null,
    interval_minutes smallint not null,
    coefficients numeric [] not null  -- one for every interval that the local day really has, in time order
);
create index on raw.load_profiles (file_id);

-- One row for each SettlementInfo, each ProfileInfo in one, and each row of the Northern CSV.
create table raw.aggregates (
    file_id bigint not null,
    line_number integer not null,
    message_number integer not null,  -- from 1 in an XML file; 0 in the CSV, whose rows add up
    message_type text not null,  -- 591, 592, 595, 596 or 598, without an N
    market_timestamp timestamptz not null,
    supplier_unit text not null,
    settlement_date date not null,
    run text not null,  -- as sent: 20, or D+4
    generator_id text,
    load_profile text,
    loss_factor_code text,
    tariff text,
    is_detail boolean not null,  -- a ProfileInfo, which is already in its message's total
    is_loss_adjusted boolean not null,  -- false for a CSV row with line loss N
    interval_minutes smallint not null,
    interval_values numeric [] not null  -- as sent, one for every interval of the local day; null where left out
);
create index on raw.aggregates (file_id);
create index on raw.aggregates (settlement_date);

create table raw.sem_determinants (
    file_id bigint not null,
    line_number integer not null,
    supplier_unit text not null,
    statement text not null,
    interval_start timestamptz not null,
    net_demand_mwh numeric,
    withdrawn boolean
);
create index on raw.sem_determinants (file_id);
create index on raw.sem_determinants (interval_start);

create table raw.sem_prices (
    file_id bigint not null,
    line_number integer not null,
    component text not null,
    jurisdiction text not null,
    interval_start timestamptz not null,
    price numeric,
    withdrawn boolean
);
create index on raw.sem_prices (file_id);
create index on raw.sem_prices (interval_start);

create table raw.sem_statements (
    file_id bigint not null,
    line_number integer not null,
    supplier_unit text not null,
    statement text not null,
    component text not null,
    interval_start timestamptz not null,
    amount numeric,
    withdrawn boolean
);
create index on raw.sem_statements (file_id);
create index on raw.sem_statements (interval_start);

create table raw.sem_positions (
    file_id bigint not null,
    line_number integer not null,
    supplier_unit text not null,
    interval_start timestamptz not null,
    position_mwh numeric,
    withdrawn boolean
);
create index on raw.sem_positions (file_id);
create index on raw.sem_positions (interval_start);

create table raw.sem_invoices (
    file_id bigint not null,
    line_number integer not null,
    invoice_number text not null,
    participant text,
    statement text,
    component text not null,
    period_start date,
    period_end date,
    published_on date,
    amount numeric,
    withdrawn boolean
);

-- SEMO's PUB_30MinAvgImbalPrc, in euros per MWh.
create table raw.imbalance_prices (
    file_id bigint not null,
    line_number integer not null,
    published_at timestamptz,
    interval_start timestamptz not null,
    price numeric not null
);
create index on raw.imbalance_prices (file_id);
create index on raw.imbalance_prices (interval_start);

-- Days to work out net demand for, though nothing else calls for them yet.
create table ops.net_demand_requests (
    decision_id bigint not null references ops.decisions,
    settlement_date date not null,
    primary key (decision_id, settlement_date)
);

create table ops.review_flags (
    decision_id bigint primary key references ops.decisions,
    supplier_unit text not null,
    statement text not null,
    settlement_date date not null,
    period integer not null check (period between 1 and 50),
    part text not null check (part in ('interval', 'profiled')),
    is_under_review boolean not null
);
