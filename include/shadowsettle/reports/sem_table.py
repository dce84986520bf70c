"""Writes selected SEM rows as a table or as CSV."""

import csv
from collections.abc import Sequence
from decimal import Decimal
from typing import TextIO

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from shadowsettle.formula_guard import guarded
from shadowsettle.reports.marts import Row
from shadowsettle.reports.sem import Grain, Selection
from shadowsettle.reports.wording import money, number, period

ROWS_SHOWN = 200
SIDE_NAMES = {"pir": "PIR", "operator": "Operator", "internal": "Ours"}


def write_rows(rows: Sequence[Row], selection: Selection, output: TextIO) -> None:
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(selection.columns)
    for row in rows:
        writer.writerow(format(cell, "f") if isinstance(cell, Decimal) else guarded(cell) for cell in row.values())


def print_rows(rows: Sequence[Row], selection: Selection, console: Console) -> None:
    """Prints the first rows: what was billed, and how far each check is from it."""
    if not rows:
        console.print("No SEM statement or invoice matches.")
        return
    cells = [(_labels(row, selection), _figures(row, selection)) for row in rows[:ROWS_SHOWN]]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading in cells[0][0]:
        table.add_column(heading, overflow="fold")
    for heading in cells[0][1]:
        table.add_column(heading, justify="right", overflow="fold")
    for labels, figures in cells:
        table.add_row(*map(Text, (*labels.values(), *figures.values())))
    console.print(table)
    console.print("Each check shows its figure less the billed one, so negative means overcharged.")
    if len(rows) > ROWS_SHOWN:
        console.print(f"These are the first {ROWS_SHOWN} rows. Set a tolerance, or use --csv for all.")


def _labels(row: Row, selection: Selection) -> dict[str, str]:
    if selection.grain is Grain.INVOICE:
        missing = f"\n{row['missing_day_count']} without a statement" if row["missing_day_count"] else ""
        return {
            "Invoice": f"{row['invoice_number'] or 'none yet'}\n{row['participant']}",
            "Days": period(row["period_start"], row["period_end"]) + missing,
            "Component": row["component"],
            "Statement": row["source_statement"],
        }
    labels = {"Unit": row["supplier_unit"], "Day": str(row["settlement_date"])}
    if selection.grain is Grain.HALF_HOUR:
        labels["Period"] = str(row["period"]) + (f"\nreview: {row['under_review']}" if row["under_review"] else "")
    return labels | {"Component": row["component"], "Statement": row["statement"]}


def _figures(row: Row, selection: Selection) -> dict[str, str]:
    def shown(column: str) -> str:
        return number(row[column], 3) if selection.is_volumes else money(row[column], row["currency"])

    figures = {"Invoiced": shown("invoice_amount") if row["invoice_number"] else ""} if "invoice_amount" in row else {}
    figures["PIR, MWh" if selection.is_volumes else "Billed"] = shown(selection.billed_column)
    for side in selection.sides:
        _, difference, percent = selection.compared_columns(side)
        text = "partial" if side == "internal" and row["internal_status"] == "partial" else shown(difference)
        is_visible = row[percent] is not None and number(row[percent], 2) != "0"
        figures[SIDE_NAMES[side]] = f"{text}\n{number(row[percent], 2)}%" if is_visible else text
    return figures
