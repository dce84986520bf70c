"""The kinds of input that have not been loaded at all."""

from collections.abc import Iterator

import psycopg

from shadowsettle.layouts.templates import FIRST_TABLES
from shadowsettle.reports.status.gap import Gap
from shadowsettle.warehouse.database._registrations import REGISTRATIONS

NETWORK_BILLS = {"duos_invoices", "tuos_rows", "ni_invoices", "entered_invoices"}
OTHER_BILLS = {"emr_records", "sem_statements", "sem_invoices"}
METER_DATA = {"interval_channels", "read_registers"}
PORTFOLIO = {"meter_points", "meters"}

HAS_PORTFOLIO_FROM_MESSAGES = f"""
    select where exists ({REGISTRATIONS}) or exists (
        select from raw.meter_points inner join ops.files using (file_id) where state = 'loaded' and follow_messages
    )
"""


def loaded_tables(connection: psycopg.Connection) -> set[str]:
    """The tables of raw that have rows which count. An empty template adds none.

    Where messages keep the portfolio, its two tables need no rows, and count as loaded.
    """
    query = "select distinct unnest(raw_tables) from ops.files where state = 'loaded'"
    tables = {table for (table,) in connection.execute(query)}
    return tables | PORTFOLIO if connection.execute(HAS_PORTFOLIO_FROM_MESSAGES).rowcount else tables


def gaps(tables: set[str]) -> Iterator[Gap]:
    """Once a bill has come, its own lines say whether it needs meter data."""
    has_bill = bool(tables & (NETWORK_BILLS | OTHER_BILLS))
    missing = [table for table in FIRST_TABLES if table not in tables]
    if missing and (tables & NETWORK_BILLS or not has_bill):
        step = "Fill in the templates that `shadowsettle init` writes, then: shadowsettle run FOLDER"
        if "meter_points" in missing:
            step += "\n   ESB Networks' messages can take the place of meter_points and meters: load the registrations"
            step += " (101, 105) and those that follow."
        yield Gap(f"Irish network bills need these tables, which have no rows: {', '.join(missing)}.", step)
    if not has_bill and not tables & METER_DATA:
        yield Gap(
            "No meter data is loaded.", "Load the reads or interval data for the days billed: shadowsettle run PATH"
        )
    if not has_bill:
        yield Gap("No bill is loaded.", "Load its backing file, or a row of entered_invoices: shadowsettle run PATH")
