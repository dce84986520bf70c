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
        cells = map(row.get, selection.columns)
        writer.writerow(format(cell, "f") if isinstance(cell, Decimal) else guarded(cell) for cell in cells)


def print_rows(rows: Sequence[Row], selection: Selection, console: Console) -> None:
    """Prints the first rows: what was billed, how far that is above each check, and the verdict."""
    if not rows:
        console.print("No SEM statement or invoice matches.")
        return
    shown = rows[:ROWS_SHOWN]
    cells = [(_labels(row, selection), _figures(row, selection)) for row in shown]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading in cells[0][0]:
        table.add_column(heading, overflow="fold")
    for heading in cells[0][1]:
        table.add_column(heading, justify="right", overflow="fold")
    has_verdicts = any(row.get("finding_count") is not None for row in shown)
    if has_verdicts:
        table.add_column("Verdict", overflow="fold")
    for row, (labels, figures) in zip(shown, cells, strict=True):
        verdict = [_verdict(row)] if has_verdicts else []
        table.add_row(*map(Text, (*labels.values(), *figures.values(), *verdict)))
    console.print(table)
    console.print("Each check shows the billed figure less its own, so positive means overcharged.")
    if any(row.get("finding_count") or row.get("invoice_overcharge_amount") for row in rows):
        console.print("For the working of each finding: shadowsettle findings --scheme SEM")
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
        _, overcharge, percent = selection.overcharge_columns(side)
        text = _instead_of_ours(row) if side == "internal" and row[overcharge] is None else shown(overcharge)
        is_visible = row[percent] is not None and number(row[percent], 2) != "0"
        figures[f"Over\n{SIDE_NAMES[side]}"] = f"{text}\n{number(row[percent], 2)}%" if is_visible else text
    return figures


def _instead_of_ours(row: Row) -> str:
    """The range that nearly complete data leaves, or else why there is no figure."""
    if row.get("internal_low_amount") is None:
        return "partial" if row["internal_status"] == "partial" else "unknown"
    least, most = (row["statement_amount"] - row[f"internal_{bound}_amount"] for bound in ("high", "low"))
    return f"{money(least, row['currency'])} to\n{money(most, row['currency'])}"


def _verdict(row: Row) -> str:
    """The marts' verdict on the statements and, for an invoice, on its total."""

    def amount(column: str) -> str:
        return money(row[column], row["currency"])

    lines = []
    if row.get("billed_as") == "change":
        lines.append("bills the change")
    if row.get("invoice_overcharge_amount"):
        lines.append(f"total {_over_or_under(row['invoice_overcharge_amount'], row['currency'])}")
    elif row.get("invoice_number") and row["invoice_overcharge_amount"] is None:
        lines.append("total not checked")
    if row["finding_amount"]:
        lines.append(_over_or_under(row["finding_amount"], row["currency"]))
    elif row["finding_count"] and not row["query_amount"]:
        lines.append("findings cancel out")
    if row["query_amount"]:
        lines.append(f"query {amount('query_amount')}")
    if row["unconfirmed_amount"]:
        lines.append(f"unconfirmed {amount('unconfirmed_amount')}")
    if row.get("is_newest") is False:
        lines.append("superseded")
    return "\n".join(lines) or ("confirmed" if row["confirmed_amount"] else "")


def _over_or_under(amount: Decimal, currency: str) -> str:
    return f"{'over' if amount > 0 else 'under'} by {money(abs(amount), currency)}"
