"""The summary after a run: the money at stake, the biggest findings, and what could not be checked."""

import shlex
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import groupby
from operator import itemgetter

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from shadowsettle.reports.findings import (
    DEADLINES,
    EXCEPTIONS,
    FINDINGS,
    GB_CHECKS,
    TARIFFS,
    TOTALS,
    UNCHECKED,
    WITHDRAWN_READS,
    has_gb_marts,
    why_unchecked,
)
from shadowsettle.reports.marts import Marts, Row, open_marts
from shadowsettle.reports.sem import has_sem_marts
from shadowsettle.reports.sem_findings import sem_findings, sem_totals
from shadowsettle.reports.sem_table import SIDE_NAMES
from shadowsettle.reports.wording import cause_label, counted, money, number
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds.scope import Scope

FINDINGS_SHOWN = 10
TARIFFS_SHOWN = 5
READS_SHOWN = 5
HALF_HOURS_SHOWN = 5
DEADLINES_SHOWN = 5


def print_summary(settings: Settings, console: Console, scope: Scope | None = None) -> None:
    """Print what the published marts have found."""
    scope = scope or Scope()
    with open_marts(settings, scope.schema) as marts:
        if marts is None:
            console.print("Nothing has been settled yet.")
            return
        _print_totals(marts, console, settings.tolerance)
        findings = marts.execute(FINDINGS, {"tolerance": settings.tolerance, "limit": FINDINGS_SHOWN}).fetchall()
        for currency, in_currency in groupby(findings, itemgetter("currency")):
            _print_findings(list(in_currency), currency, console)
        _print_unchecked(marts, console)
        _print_withdrawn_reads(marts, console)
        _print_tariffs(marts, console)
        if has_gb_marts(marts):
            _print_gb(marts, console)
        if has_sem_marts(marts):
            _print_sem(marts, console, settings.tolerance)
        _print_exceptions(marts, console)
    if findings:
        top = findings[0]
        words = (top["invoice_number"], top["line_number"], *scope.options)
        command = shlex.join(str(word) for word in words if word is not None)
        console.print("\nFor the working behind the biggest finding:")
        console.print(Text(f"  shadowsettle explain {command}", style="bold"), soft_wrap=True)


def _print_totals(marts: Marts, console: Console, tolerance: Decimal) -> None:
    totals = marts.execute(TOTALS, {"tolerance": tolerance}).fetchall()
    if not totals:
        console.print("No network invoice with amounts has been loaded yet.")
    for currency, group in groupby(totals, itemgetter("currency")):
        rows = list(group)
        over, under = (money(sum(row[key] for row in rows), currency) for key in ("overcharged", "undercharged"))
        console.print()
        console.print(Text.assemble((f"Overcharged {over}", "bold red"), ", ", (f"undercharged {under}", "bold")))
        for word, row in zip(("of", "and", "and"), rows, strict=False):
            console.print(Text(f"{word} {_invoiced(row)} that agree: {row['match_count']:,} of {row['item_count']:,}."))


def _invoiced(row: Row) -> str:
    amount = money(row["invoiced"], row["currency"])
    if row["is_entered"]:
        return f"{amount} before VAT on {counted(row['invoice_count'], 'entered invoice')}. Totals"
    if row["is_gb"]:
        return f"{amount} on {counted(row['invoice_count'], 'GB invoice')}. Charges"
    return f"{amount} with any VAT on {counted(row['invoice_count'], 'invoice')}. Charges"


def _print_findings(findings: list[Row], currency: str, console: Console) -> None:
    rows = (
        (
            row["invoice_number"],
            row["line_number"],
            row["account"],
            cause_label(row["cause"]),
            money(row["variance"], row["currency"]),
        )
        for row in findings
    )
    title = f"Biggest findings in {currency} ({len(findings)} of {findings[0]['finding_count']:,})"
    _print_table(console, title, ("Invoice", "Line", "Account", "Cause", "Overcharge"), rows)


def _print_unchecked(marts: Marts, console: Console) -> None:
    if unchecked := marts.execute(UNCHECKED).fetchall():
        rows = (
            (why_unchecked(row), f"{row['charge_count']:,}", money(row["amount"], row["currency"])) for row in unchecked
        )
        _print_table(console, "Could not be checked", ("Why", "Charges", "Invoiced"), rows)


def _print_withdrawn_reads(marts: Marts, console: Console) -> None:
    if reads := marts.execute(WITHDRAWN_READS, [READS_SHOWN]).fetchall():
        rows = ((row["mprn"], row["period_end"], row["invoice_number"], number(row["kwh"], 3)) for row in reads)
        title = f"Reads withdrawn and not replaced, but still billed ({len(reads)} of {reads[0]['read_count']:,})"
        _print_table(console, title, ("Account", "Read on", "Invoice", "kWh"), rows)


def _print_tariffs(marts: Marts, console: Console) -> None:
    if tariffs := marts.execute(TARIFFS, [TARIFFS_SHOWN]).fetchall():
        rows = (
            (row["account"], row["tariff"], row["our_tariff"], money(row["tariff_variance"], row["currency"]))
            for row in tariffs
        )
        title = (
            f"Billed on another tariff than ours, not counted above ({len(tariffs)} of {tariffs[0]['account_count']:,})"
        )
        _print_table(console, title, ("Account", "Billed on", "Ours", "Extra before VAT"), rows)


def _print_gb(marts: Marts, console: Console) -> None:
    if checks := marts.execute(GB_CHECKS).fetchall():
        failed = (
            (row["check_name"], row["invoice_number"], row["line_number"], f"{row['record_count']:,}") for row in checks
        )
        title = "GB checks that failed (shadowsettle export emr_findings)"
        _print_table(console, title, ("Check", "First on", "Line", "Records"), failed)
    if deadlines := marts.execute(DEADLINES, [DEADLINES_SHOWN]).fetchall():
        rows = (
            (
                row["error_invoice_number"],
                row["party_id"],
                row["dispute_by"],
                "passed" if row["days_left"] < 0 else row["days_left"],
                money(row["overcharge"], "GBP"),
            )
            for row in deadlines
        )
        title = f"Nearest GB dispute deadlines ({len(deadlines)} of {deadlines[0]['invoice_count']:,})"
        _print_table(console, title, ("Invoice", "Account", "Dispute by", "Days left", "Overcharge"), rows)


def _print_sem(marts: Marts, console: Console, tolerance: Decimal) -> None:
    totals = sem_totals(marts, tolerance)
    for row in totals:
        over, under, billed = (money(row[key], row["currency"]) for key in ("overcharged", "undercharged", "billed"))
        console.print()
        console.print(Text.assemble((f"SEM: overcharged {over}", "bold red"), ", ", (f"undercharged {under}", "bold")))
        console.print(Text(f"of {billed} on the newest statements for {counted(row['half_hour_count'], 'half-hour')}."))
        if count := row["without_ours_count"]:
            console.print(f"Checked only against the operator or the PIR, as our data is partial: {count:,}.")
        if count := row["unchecked_count"]:
            console.print(f"With an amount that could not be checked, for want of a price or a volume: {count:,}.")
    if totals and (findings := sem_findings(marts, tolerance, HALF_HOURS_SHOWN)):
        rows = (
            (
                row["supplier_unit"],
                row["settlement_date"],
                row["period"],
                row["statements"],
                ", ".join(SIDE_NAMES[side] for side in row["sides"]),
                money(row["overcharge"], row["currency"]),
            )
            for row in findings
        )
        title = f"Biggest half-hours ({len(findings)} of {findings[0]['finding_count']:,})"
        _print_table(console, title, ("Unit", "Day", "Period", "Statement", "Against", "Overcharge"), rows)


def _print_exceptions(marts: Marts, console: Console) -> None:
    if exceptions := marts.execute(EXCEPTIONS).fetchall():
        rows = ((row["exception"], f"{row['message_count']:,}") for row in exceptions)
        title = "Meter messages not used (shadowsettle export message_exceptions)"
        _print_table(console, title, ("Exception", "Messages"), rows)


def _print_table(console: Console, title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Cells go in as Text, because they come from files and must never be read as markup."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for heading in headings:
        is_figure = heading in (headings[-1], "Line", "Charges", "Period")
        table.add_column(heading, justify="right" if is_figure else "left", overflow="fold")
    for row in rows:
        table.add_row(*(Text("" if cell is None else str(cell)) for cell in row))
    console.print()
    console.print(Text(title, style="bold"))
    console.print(table)
