"""The invoice lines that changed between two sets of marts, as a table or as CSV. The query is diff.sql."""

import csv
from collections import defaultdict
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
from shadowsettle.reports._terminal import print_table
from shadowsettle.reports._verdict_words import NOT_CONFIRMED
from shadowsettle.reports.marts import Marts, Row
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
        changes = cursor.execute(query, {"old": old_schema, "new": new_schema}).fetchall()
        for side, schema in (("old", old_schema), ("new", new_schema)):
            unconfirmed = _unconfirmed_matches(cursor, schema, [change["line_id"] for change in changes])
            for change in changes:
                change[f"{side}_only_adds_up"] = change["line_id"] in unconfirmed
        return changes


def _unconfirmed_matches(cursor: Marts, schema: str, line_ids: list[object]) -> set[object]:
    """Read through JSON, because the marts of older rules have no `is_confirmed`."""
    query = SQL("""
        select line_id from {}.invoice_variances as lines
        where line_id = any(%s::uuid[]) and cause = 'match' and to_jsonb(lines) ->> 'is_confirmed' = 'false'
    """).format(Identifier(schema))
    return {row["line_id"] for row in cursor.execute(query, [line_ids]).fetchall()}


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
    for heading in ("Invoice, line", "Charge", "Invoiced", "Ours", "Overcharge", "Cause", "Files"):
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
    _print_totals(changes, console)


def _print_totals(changes: Sequence[Row], console: Console) -> None:
    """On each side, what is invoiced is ours plus the overcharge plus what was not checked."""
    groups = defaultdict(list)
    for change in changes:
        groups[change["currency"], change["charge"] == "vat"].append(change)
    rows = []
    for (currency, is_vat), group in sorted(groups.items()):
        old, new = _sums(group, "old"), _sums(group, "new")
        moved = [after - before for before, after in zip(old, new, strict=True)]
        for label, sums in (("was", old), ("is", new), ("moved", moved)):
            rows.append((f"{'VAT' if is_vat else 'Before VAT'}, {label}", *(money(each, currency) for each in sums)))
    figures = ("Invoiced", "Ours", "Overcharge", "Not checked")
    print_table(console, "All the changed lines, before credits", ("", *figures), rows, figures)


def _sums(changes: Sequence[Row], side: str) -> list[Decimal]:
    checked = [change for change in changes if change[f"{side}_variance"] is not None]
    unchecked = [change for change in changes if change[f"{side}_variance"] is None]
    parts = (
        (changes, "invoiced_amount"),
        (checked, "shadow_amount"),
        (checked, "variance"),
        (unchecked, "invoiced_amount"),
    )
    return [sum((Decimal(row[f"{side}_{column}"] or 0) for row in rows), Decimal(0)) for rows, column in parts]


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
            value = NOT_CONFIRMED if change.get(f"{side}_only_adds_up") else value
            return f"{value}, cancelled" if change[f"{side}_is_cancelled"] else str(value)
        return "unknown" if value is None else money(value, change["currency"])

    old, new = shown("old", "added"), shown("new", "removed")
    return old if old == new else f"{old}\n→ {new}"


def _some_of(names: Sequence[str]) -> str:
    more = [f"and {len(names) - FILES_SHOWN:,} more"] if len(names) > FILES_SHOWN else []
    return "\n".join([*names[:FILES_SHOWN], *more])
