"""The money in the summary of marts that have no findings layer, because older rules built them."""

from decimal import Decimal
from itertools import groupby
from operator import itemgetter

from rich.console import Console
from rich.text import Text

from shadowsettle.reports._terminal import print_table
from shadowsettle.reports.findings import FINDINGS, TARIFFS, TOTALS, UNCHECKED, why_unchecked
from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.sem import has_sem_marts
from shadowsettle.reports.sem_findings import sem_findings, sem_totals
from shadowsettle.reports.sem_table import SIDE_NAMES
from shadowsettle.reports.wording import cause_label, counted, money

TARIFFS_SHOWN = 5
HALF_HOURS_SHOWN = 5


def print_money(marts: Marts, console: Console, tolerance: Decimal, limit: int) -> list[object]:
    """Gives the words that `explain` takes for the biggest finding, if there is one."""
    _print_totals(marts, console, tolerance)
    findings = marts.execute(FINDINGS, {"tolerance": tolerance, "limit": limit}).fetchall()
    for currency, in_currency in groupby(findings, itemgetter("currency")):
        _print_findings(list(in_currency), currency, console)
    _print_unchecked(marts, console)
    _print_tariffs(marts, console)
    if has_sem_marts(marts):
        _print_sem(marts, console, tolerance)
    return [findings[0]["invoice_number"], findings[0]["line_number"]] if findings else []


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
    print_table(console, title, ("Invoice", "Line", "Account", "Cause", "Overcharge"), rows)


def _print_unchecked(marts: Marts, console: Console) -> None:
    if unchecked := marts.execute(UNCHECKED).fetchall():
        rows = (
            (why_unchecked(row), f"{row['charge_count']:,}", money(row["amount"], row["currency"])) for row in unchecked
        )
        print_table(console, "Could not be checked", ("Why", "Charges", "Invoiced"), rows)


def _print_tariffs(marts: Marts, console: Console) -> None:
    if tariffs := marts.execute(TARIFFS, [TARIFFS_SHOWN]).fetchall():
        rows = (
            (row["account"], row["tariff"], row["our_tariff"], money(row["tariff_variance"], row["currency"]))
            for row in tariffs
        )
        title = (
            f"Billed on another tariff than ours, not counted above ({len(tariffs)} of {tariffs[0]['account_count']:,})"
        )
        print_table(console, title, ("Account", "Billed on", "Ours", "Extra before VAT"), rows)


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
        print_table(console, title, ("Unit", "Day", "Period", "Statement", "Against", "Overcharge"), rows)
