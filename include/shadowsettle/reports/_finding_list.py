"""What `shadowsettle findings` shows: a table with its totals, or CSV."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from itertools import groupby
from operator import itemgetter
from typing import BinaryIO

from rich.console import Console

from shadowsettle.errors import ShadowsettleError
from shadowsettle.reports import _verdicts
from shadowsettle.reports._terminal import print_table
from shadowsettle.reports._verdict_words import certainty_label, short_id, state_label, what_is_wrong
from shadowsettle.reports._verdicts import Filters
from shadowsettle.reports.marts import Marts, Row, open_marts
from shadowsettle.reports.wording import counted, money
from shadowsettle.settings import Settings
from shadowsettle.warehouse.results.export import _export

ROWS_SHOWN = 100  # in each currency
HEADINGS = ("Id", "Invoice", "Line", "Account", "Month", "What", "Certainty", "State", "Amount", "Credits", "Open")
NARROW = 110  # Below this many characters a finding's words share a cell.
SUMS = ("net_amount", "vat_amount", "amount", "credited_amount", "open_amount")


def write_findings(settings: Settings, schema: str, filters: Filters, output: BinaryIO) -> None:
    with _checked_marts(settings, schema, filters):
        pass
    _export(settings, "findings", output, schema, filters, with_state=True)


def print_findings(settings: Settings, schema: str, filters: Filters, console: Console) -> None:
    with _checked_marts(settings, schema, filters) as marts:
        totals = _verdicts.finding_totals(marts, filters)
        for currency, group in groupby(totals, itemgetter("currency")):
            sums = list(group)
            _print_rows(console, _verdicts.findings(marts, filters, ROWS_SHOWN, currency=currency), sums)
            _print_totals(console, sums)
    if totals:
        console.print("\nPositive is overcharged. For a finding's working: shadowsettle explain ID")
    else:
        which = "No finding passes these filters." if filters.given() else "There are no findings."
        console.print(f"{which} For what is not confirmed yet: shadowsettle status")


@contextmanager
def _checked_marts(settings: Settings, schema: str, filters: Filters) -> Iterator[Marts]:
    with open_marts(settings, schema) as marts:
        if marts is None:
            raise ShadowsettleError("No marts have been built yet. Build them with: shadowsettle run PATH...")
        if not _verdicts.has_findings(marts):
            raise ShadowsettleError(
                "These marts were built by older rules, and have no findings. Build them again: shadowsettle run\n"
                "If this home has a whole copy of the dbt project, first bring your changes into a new copy."
            )
        _verdicts.check_filters(marts, filters)
        yield marts


def _print_rows(console: Console, findings: list[Row], sums: list[Row]) -> None:
    """The findings that are not shown get one row, so that the columns add up to the totals."""
    currency, count = sums[0]["currency"], sum(row["finding_count"] for row in sums)
    rows: list[tuple[object, ...]] = [
        (
            *(short_id(row), row["invoice_number"] or "none yet", row["line_number"], row["account"]),
            row["month_start"] and f"{row['month_start']:%Y-%m}",
            *(what_is_wrong(row), certainty_label(row["certainty"]), state_label(row)),
            *_amounts(row, currency)[2:],
        )
        for row in findings
    ]
    if count > len(findings):
        shown, whole = _added_up(findings), _added_up(sums)
        rest = {column: (whole[column] or 0) - (shown[column] or 0) for column in SUMS}
        words = f"{count - len(findings):,} more, which --csv gives"
        rows.append((*[None] * 5, words, None, None, *_amounts(rest, currency)[2:]))
    headings: tuple[str, ...] = HEADINGS
    if console.width < NARROW:
        headings = ("Id", "Invoice", "What", *HEADINGS[-3:])
        rows = [
            (row[0], _stacked(row[1], row[2] and f"line {row[2]}", *row[3:5]), _stacked(*row[5:8]), *row[8:])
            for row in rows
        ]
    if not any(row["credited_amount"] for row in (*findings, *sums)):  # Then each amount is all open.
        headings, rows = (*headings[:-3], "Open"), [(*row[:-3], row[-1]) for row in rows]
    title = f"{counted(count, 'finding')} in {currency}, with any VAT"
    whole_columns = [heading for heading in headings if heading not in ("What", "Invoice")]
    print_table(console, title, headings, rows, ("Line", *HEADINGS[-3:]), whole_columns)


def _stacked(*cells: object) -> str:
    return "\n".join(str(cell) for cell in cells if cell)


def _print_totals(console: Console, sums: list[Row]) -> None:
    """Queries are never added to the findings that count in the headline."""
    currency = sums[0]["currency"]
    certain = [row for row in sums if row["certainty"] != "query"]
    groups = [(certainty_label(row["certainty"]), [row]) for row in certain]
    if len(certain) > 1:
        groups.append(("together", certain))
    groups += [("queries, apart", [row]) for row in sums if row["certainty"] == "query"]
    rows = (
        (label, f"{sum(row['finding_count'] for row in group):,}", *_amounts(_added_up(group), currency))
        for label, group in groups
    )
    figures = ("Count", "Net", "VAT", "With VAT", "Credits", "Open")
    print_table(console, f"Totals in {currency}", ("", *figures), rows, figures, figures[:1])


def _added_up(rows: list[Row]) -> dict[str, Decimal | None]:
    """VAT is None where no bill states any."""
    known = {column: [row[column] for row in rows if row[column] is not None] for column in SUMS}
    return {column: sum(values, Decimal(0)) if values else None for column, values in known.items()}


def _amounts(row: Row, currency: str) -> tuple[str, ...]:
    return (
        money(row["net_amount"], currency),
        "" if row["vat_amount"] is None else money(row["vat_amount"], currency),
        money(row["amount"], currency),
        money(-row["credited_amount"], currency) if row["credited_amount"] else "",
        money(row["open_amount"], currency),
    )
