-- EirGrid's TUoS table, one row for each of its own. A file may hold several invoices.
create table raw.tuos_rows (
    file_id bigint not null,
    line_number integer not null,
    invoice_number text not null,
    invoice_category text,
    invoice_date date not null,
    customer_code text not null,
    account_id text,
    account_type text,
    account_code text,
    vmeter_id text,
    vmeter_name text,
    period_start date,  -- the Inv Det dates, which a charge row always has
    period_end date,
    detail_type text,
    detail_code text,
    detail_value numeric,
    detail_unit text,
    note text,
    vat_amount numeric  -- only in the 55-column layout
);
create index on raw.tuos_rows (file_id);

-- The Northern use-of-system backing sheet, from NIE Networks or SONI. A file holds one invoice.
create table raw.ni_invoices (
    file_id bigint primary key,
    line_number integer not null,
    invoice_number text not null,
    sender text not null,
    recipient_id text not null,
    issued_at timestamptz not null,
    due_date date,
    consumption_total numeric,
    capacity_surcharge_total numeric,
    reactive_total numeric,
    standing_total numeric,
    transmission_rebate_total numeric,
    ad_hoc_total numeric,
    cancelled_total numeric,
    total_kwh numeric,
    stated_record_count integer,
    footer_line_number integer
);

create table raw.ni_records (
    file_id bigint not null,
    line_number integer not null,
    record_type text not null,
    mprn text,
    serial_number text,
    period_start date not null,
    period_end date not null,
    unit text,
    timeslot text,
    start_read numeric,
    start_read_type text,
    end_read numeric,
    end_read_type text,
    units numeric,
    estimated_units numeric,
    tariff text,
    rate numeric,
    amount numeric not null,
    last_actual_read numeric,
    last_actual_read_date date
);
create index on raw.ni_records (file_id, line_number);

create table raw.tariff_groups (
    file_id bigint not null,
    line_number integer not null,
    jurisdiction text not null,
    tariff text not null,
    tariff_group text,
    subject_to_ccl boolean,
    withdrawn boolean
);

create table raw.tuos_determinants (
    file_id bigint not null,
    line_number integer not null,
    charge text not null,
    quantity_code text,
    rate_code text,
    timeslot text,
    withdrawn boolean
);

create table raw.tuos_supplier_units (
    file_id bigint not null,
    line_number integer not null,
    account_code text not null,
    vmeter_name text not null,
    supplier_unit text,
    withdrawn boolean
);

create table raw.entered_invoices (
    file_id bigint not null,
    line_number integer not null,
    scheme text not null,
    invoice_number text not null,
    recipient_id text,
    invoice_date date,
    period_start date,
    period_end date,
    invoiced_net numeric,
    statement text,
    withdrawn boolean
);

-- The statement whose volumes price an invoice's supplier units. Null goes back to the default.
create table ops.statement_choices (
    decision_id bigint primary key references ops.decisions,
    scheme text not null,
    invoice_number text not null,
    statement text
);

-- The months to estimate, each by its first day.
create table ops.estimate_requests (
    decision_id bigint primary key references ops.decisions,
    month_start date not null check (date_part('day', month_start) = 1)
);
