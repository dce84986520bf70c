"""The money in the summary: for each currency the headline, how the bills foot, and the biggest open findings."""

from collections.abc import Iterator
from decimal import Decimal

from rich.console import Console
from rich.text import Text

from shadowsettle.reports import _verdicts
from shadowsettle.reports._footing import footing_rows
from shadowsettle.reports._terminal import print_table
from shadowsettle.reports._verdict_words import open_amount, short_id, what_is_wrong
from shadowsettle.reports.marts import Marts, Row, open_marts
from shadowsettle.reports.wording import counted, money
from shadowsettle.settings import Settings

QUERIES_SHOWN = 3
REASONS_SHOWN = 5
MOVED = {
    "overcharged_amount": "Overcharged",
    "undercharged_amount": "Undercharged",
    "query_amount": "Under query",
    "unconfirmed_amount": "Unconfirmed",
}
HEADINGS = ("Id", "Invoice", "Line", "Account", "What")


def print_money(marts: Marts, console: Console, limit: int) -> list[object]:
    """Gives the words that `explain` takes for the biggest finding, if there is one."""
    headlines = _verdicts.headlines(marts)
    if not headlines:
        console.print("No invoice with amounts has been loaded yet.")
    for headline in headlines:
        over, under = (
            money(headline[key], headline["currency"]) for key in ("overcharged_amount", "undercharged_amount")
        )
        console.print()
        console.print(Text.assemble((f"Overcharged {over}", "bold red"), ", ", (f"undercharged {under}", "bold")))
        for remark in _remarks(headline):
            console.print(Text(f"  {remark}"))
    reasons = _verdicts.unconfirmed(marts)
    listed: list[Row] = []
    for headline in headlines:
        currency = headline["currency"]
        if headline["invoice_count"]:
            rows = footing_rows(headline, [row for row in reasons if row["currency"] == currency], REASONS_SHOWN)
            title = f"{counted(headline['invoice_count'], 'invoice')} in {currency}"
            print_table(console, title, ("", "Of which", "With any VAT"), rows, ["Of which"])
        findings = _verdicts.biggest_open(marts, currency, limit)
        _print_findings(console, f"Biggest open findings in {currency}", "Overcharge", findings)
        queries = _verdicts.biggest_open(marts, currency, QUERIES_SHOWN, are_queries=True)
        _print_findings(console, f"Biggest open queries in {currency}", "In doubt", queries)
        listed += findings + queries
    if reasons:
        console.print("\nFor what would confirm the rest: shadowsettle status")
    listed.sort(key=lambda finding: finding["certainty"] == "query")
    return [short_id(finding) for finding in listed[:1]]


def print_movement(settings: Settings, old_schema: str, new_schema: str, console: Console) -> None:
    """How the headline moved. A credit, a total or a SEM statement moves it without changing an invoice line."""
    sides = []
    for schema in (old_schema, new_schema):
        with open_marts(settings, schema) as marts:
            if not marts or not _verdicts.has_findings(marts):
                return
            sides.append({row["currency"]: row for row in _verdicts.headlines(marts)})
    rows = []
    for currency in sorted({*sides[0], *sides[1]}):
        for column, label in MOVED.items():
            old, new = (side[currency][column] if currency in side else Decimal(0) for side in sides)
            if old != new:
                rows.append((label, *(money(amount, currency) for amount in (old, new, new - old))))
    if rows:
        print_table(console, "The headline, with any VAT", ("", "Was", "Is", "Moved"), rows, ("Was", "Is"))


def _remarks(headline: Row) -> Iterator[str]:
    remarks = {
        "at_least_amount": 'Of the overcharge, {} is "at least": our data has gaps, so it may be more.',
        "uninvoiced_finding_amount": "That counts {} on SEM statements that no invoice has billed yet.",
        "credited_amount": "That is after credits of {}.",
        "query_amount": "Apart from that, {} is under query, where the fault may be ours.",
    }
    for column, remark in remarks.items():
        if headline[column]:
            yield remark.format(
                money(-headline[column] if column == "credited_amount" else headline[column], headline["currency"])
            )


def _print_findings(console: Console, title: str, amount_heading: str, findings: list[Row]) -> None:
    if not findings:
        return
    rows = (
        (
            *(short_id(row), row["invoice_number"] or "none yet", row["line_number"], row["account"]),
            *(what_is_wrong(row), open_amount(row)),
        )
        for row in findings
    )
    title += f", with any VAT ({len(findings)} of {findings[0]['open_count']:,})"
    print_table(console, title, (*HEADINGS, amount_heading), rows, whole=("Id", "Account", amount_heading))
