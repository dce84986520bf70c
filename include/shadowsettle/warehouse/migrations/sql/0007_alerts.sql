-- The alerts that have gone out, so that a day that runs again sends only what is new.
create table ops.sent_alerts (
    alert_date date not null,
    channel text not null,
    kind text not null,
    subject text not null,
    message text not null,
    sent_at timestamptz not null default clock_timestamp(),
    primary key (alert_date, channel, kind, subject)
);
