"""The gate that holds a file whose dates are implausible.

It is built in, so that it also runs beside a user's own copy of the suites. A mistyped year could make a bill win over
its corrections for good, or give every later build years of days to work through.
"""

from shadowsettle import _limits
from shadowsettle.landing.suites import Check

GATE = "plausible_dates"

# Each table's stamp, which decides which of two files is the later.
STAMPS = {
    "duos_invoices": "issued_at",
    "ni_invoices": "issued_at",
    "tuos_rows": "invoice_date",
    "emr_files": "created_at",
    "message_headers": "market_timestamp",
    "aggregates": "market_timestamp",
    "imbalance_prices": "published_at",
}
FUTURE_STAMP = """
    select distinct on (sent.file_id)
        sent.file_id,
        sent.line_number,
        concat(
            'it is stamped ', to_char(sent.{stamp}::timestamptz at time zone 'Europe/Dublin', 'YYYY-MM-DD'),
            ', but was received on ', (files.received_at at time zone 'Europe/Dublin')::date,
            ', and the limit is {hours} hours ahead'
        ) as detail
    from {{batch}} as sent
    inner join (
        -- Bytes that come again are judged by their first coming, or waiting would be enough to let them in.
        select own.file_id, (select min(twin.received_at) from ops.files as twin where twin.sha256 = own.sha256)
        from ops.files as own
    ) as files (file_id, received_at) on sent.file_id = files.file_id
    where sent.{stamp} > files.received_at + interval '{hours} hours'
    order by sent.file_id, sent.line_number
"""

# The day that each table's rows are about. Rates, calendars and profiles are rightly given far ahead.
DAYS = {
    "interval_channels": "read_date",
    "read_messages": "read_date",
    "usage_factors": "effective_date",
    "portfolio_messages": "effective_date",
    "aggregates": "settlement_date",
    "imbalance_prices": "interval_start",
    "sem_determinants": "interval_start",
    "sem_statements": "interval_start",
    "sem_invoices": "published_on",
    "entered_invoices": "invoice_date",
    "gb_demand": "settlement_date",
    "cfd_generation": "settlement_date",
}
FUTURE_DAY = """
    select distinct on (sent.file_id)
        sent.file_id,
        sent.line_number,
        concat(
            '{day} is ', sent.{day}::date, ', but the file was received on ',
            (files.received_at at time zone 'Europe/Dublin')::date, ', and the limit is {ahead} years ahead'
        ) as detail
    from {{batch}} as sent
    inner join ops.files as files on sent.file_id = files.file_id
    where sent.{day} > files.received_at + interval '{ahead} years'
    order by sent.file_id, sent.line_number
"""

_PERIOD = "(values ('period_start', sent.period_start), ('period_end', sent.period_end))"
# An interest rate's effective_date is left out, since a rate may stand for many years.
_GB_NAMES = (
    "array['invoice_date', 'payment_date', 'due_date', 'settlement_date', 'start_date', 'end_date', "
    "'from_date', 'to_date', 'default_invoice_date']"
)
_GB_DAYS = (
    f"(select name, (sent.fields ->> name)::date from unnest({_GB_NAMES}) as name where sent.fields ?| {_GB_NAMES})"
)
# For each table of billed rows: its header's table, if any, the bill's own date, and the row's days by name.
BILLS = {
    "duos_records": ("duos_invoices", "issued_at", _PERIOD),
    "ni_records": ("ni_invoices", "issued_at", _PERIOD),
    "tuos_rows": (None, "invoice_date", _PERIOD),
    "entered_invoices": (None, "invoice_date", _PERIOD),
    "sem_invoices": (None, "published_on", _PERIOD),
    "emr_records": ("emr_files", "created_at", _GB_DAYS),
}
FAR_FROM_BILL = """
    select distinct on (sent.file_id)
        sent.file_id,
        sent.line_number,
        concat(
            billed.name, ' is ', billed.day, ', but the bill is dated ', bill.day,
            ', and the limit is {back} years before that and {ahead} years after'
        ) as detail
    from {{batch}} as sent
    {header}
    cross join lateral {days} as billed (name, day)
    cross join lateral (select {dated}::date as day) as bill
    where billed.day is not null
        and billed.day not between bill.day - interval '{back} years' and bill.day + interval '{ahead} years'
    order by sent.file_id, sent.line_number, billed.name
"""

_IS_STATED = "withdrawn is not true"
ROWS_CHECKED = {
    # A row that gives a rate or a parameter has the dates on which that holds, which are no days billed.
    "tuos_rows": "detail_type = 'CHARGES FOR ACCOUNT IN CHARGING INTERVAL'",
    **dict.fromkeys(["sem_determinants", "sem_statements", "sem_invoices", "entered_invoices"], _IS_STATED),
    **dict.fromkeys(["gb_demand", "cfd_generation"], _IS_STATED),
}


def _joined(header: str | None) -> str:
    return f"inner join raw.{header} as header on sent.file_id = header.file_id" if header else ""


def checks() -> list[Check]:
    limits = {"hours": _limits.STAMP_HOURS_AHEAD, "back": _limits.YEARS_BACK, "ahead": _limits.YEARS_AHEAD}
    queries = {
        ("future_stamp", "A bill or message is not stamped long after we received it."): {
            table: FUTURE_STAMP.format(stamp=stamp, **limits) for table, stamp in STAMPS.items()
        },
        ("future_day", "A day that is reported on is not years after we received the file."): {
            table: FUTURE_DAY.format(day=day, **limits) for table, day in DAYS.items()
        },
        ("far_from_bill", "A bill's days are near its own date."): {
            table: FAR_FROM_BILL.format(header=_joined(header), dated=dated, days=days, **limits)
            for table, (header, dated, days) in BILLS.items()
        },
    }
    return [
        Check(GATE, "hold_file", name, description, table, "null", ROWS_CHECKED.get(table, "true"), query)
        for (name, description), by_table in queries.items()
        for table, query in by_table.items()
    ]
