-- The ROI DUoS backing sheet. A file holds one invoice.
create table raw.duos_invoices (
    file_id bigint primary key,
    line_number integer not null,
    invoice_number text not null,
    sender text not null,
    recipient_id text not null,
    issued_at timestamptz not null,
    control_total numeric,  -- from the header, or else the footer
    control_total_line_number integer,
    stated_record_count integer,
    footer_line_number integer
);

create table raw.duos_records (
    file_id bigint not null,
    line_number integer not null,
    invoice_number text not null,
    item_number text not null,
    mprn text not null,
    adjustment_reference text,
    invoice_type text not null,
    duos_group text,
    period_start date not null,  -- the first day billed, after the layout's option for from dates
    period_end date not null,
    day_kwh numeric,
    day_amount numeric,
    night_kwh numeric,
    night_amount numeric,
    all_day_kwh numeric,
    all_day_amount numeric,
    standing_amount numeric,
    capacity_amount numeric,
    mic_kva numeric,
    max_kva numeric,
    mic_surcharge_amount numeric,
    reactive_kvarh numeric,
    power_factor_amount numeric,
    off_peak_kwh numeric,
    off_peak_amount numeric,
    smart_night_kwh numeric,
    smart_night_amount numeric,
    peak_kwh numeric,
    peak_amount numeric,
    net_amount numeric not null,
    gross_amount numeric not null
);
create index on raw.duos_records (file_id, line_number);
