"""The invoice lines that changed between two sets of marts, as a table or as CSV. The query is diff.sql."""

import csv
from collections.abc import Sequence
from decimal import Decimal
from importlib.resources import files
from typing import TextIO

from psycopg.rows import dict_row
from psycopg.sql import SQL, Identifier
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from shadowsettle.formula_guard import guarded
from shadowsettle.reports.marts import Row
from shadowsettle.reports.wording import counted, money
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

LINES_SHOWN = 50
FILES_SHOWN = 3
COMPARED = ("invoiced_amount", "shadow_amount", "variance", "cause", "is_cancelled")
COLUMNS = (
    *("scheme", "invoice_number", "line_number", "account", "charge", "timeslot", "period_start", "period_end"),
    *("currency", "change"),
    *(f"{side}_{column}" for column in COMPARED for side in ("old", "new")),
    *("file_names", "line_id"),
)


def changed_lines(settings: Settings, old_schema: str, new_schema: str) -> list[Row]:
    text = files("shadowsettle.reports").joinpath("diff.sql").read_text(encoding="utf-8")
    query = SQL(text).format(old=Identifier(old_schema), new=Identifier(new_schema))
    with connect(settings) as connection, connection.cursor(row_factory=dict_row) as cursor:
        return cursor.execute(query, {"old": old_schema, "new": new_schema}).fetchall()


def write_changes(changes: Sequence[Row], output: TextIO) -> None:
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(COLUMNS)
    writer.writerows([_cell(change[column]) for column in COLUMNS] for change in changes)


def print_changes(changes: Sequence[Row], console: Console) -> None:
    """Prints the lines whose variance moved most."""
    if not changes:
        console.print("No invoice line changed.")
        return
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading in ("Invoice, line", "Charge", "Invoiced", "Shadow", "Variance", "Cause", "Files"):
        table.add_column(heading, overflow="fold")
    for change in sorted(changes, key=_movement, reverse=True)[:LINES_SHOWN]:
        cells = (
            f"{change['invoice_number']} {change['line_number'] or ''}\n{change['account'] or ''}",
            f"{change['charge']} {change['timeslot'] or ''}",
            *(
                _before_and_after(change, column)
                for column in ("invoiced_amount", "shadow_amount", "variance", "cause")
            ),
            _some_of(change["file_names"]),
        )
        table.add_row(*map(Text, cells))
    console.print(table)
    rest = f" These {LINES_SHOWN} moved most, and --csv gives all." if len(changes) > LINES_SHOWN else ""
    console.print(f"{counted(len(changes), 'line')} changed.{rest}")


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Decimal):
        return format(value, "f")
    return guarded("; ".join(value) if isinstance(value, list) else value)


def _movement(change: Row) -> Decimal:
    return abs(Decimal(change["new_variance"] or 0) - Decimal(change["old_variance"] or 0))


def _before_and_after(change: Row, column: str) -> str:
    def shown(side: str, absent_when: str) -> str:
        value = change[f"{side}_{column}"]
        if change["change"] == absent_when:
            return "no line"
        if column == "cause":
            return f"{value}, cancelled" if change[f"{side}_is_cancelled"] else str(value)
        return "unknown" if value is None else money(value, change["currency"])

    old, new = shown("old", "added"), shown("new", "removed")
    return old if old == new else f"{old}\n→ {new}"


def _some_of(names: Sequence[str]) -> str:
    more = [f"and {len(names) - FILES_SHOWN:,} more"] if len(names) > FILES_SHOWN else []
    return "\n".join([*names[:FILES_SHOWN], *more])
