"""The summary after a run: the money at stake, how the bills foot, the biggest findings, and what needs attention."""

import shlex

from rich.console import Console
from rich.text import Text

from shadowsettle.reports import _headline, _older_summary, _verdicts
from shadowsettle.reports._terminal import print_table
from shadowsettle.reports.findings import DEADLINES, EXCEPTIONS, GB_CHECKS, WITHDRAWN_READS, has_gb_marts
from shadowsettle.reports.marts import Marts, open_marts
from shadowsettle.reports.wording import money, number
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds.scope import Scope

FINDINGS_SHOWN = 10
TARIFFS_SHOWN = _older_summary.TARIFFS_SHOWN
HALF_HOURS_SHOWN = _older_summary.HALF_HOURS_SHOWN
READS_SHOWN = 5
DEADLINES_SHOWN = 5


def print_summary(settings: Settings, console: Console, scope: Scope | None = None) -> None:
    """Print what the published marts have found."""
    scope = scope or Scope()
    with open_marts(settings, scope.schema) as marts:
        if marts is None:
            console.print("Nothing has been settled yet.")
            return
        if has_findings := _verdicts.has_findings(marts):
            biggest = _headline.print_money(marts, console, FINDINGS_SHOWN)
        else:
            biggest = _older_summary.print_money(marts, console, settings.tolerance, FINDINGS_SHOWN)
        _print_withdrawn_reads(marts, console)
        if has_gb_marts(marts):
            _print_gb(marts, console, _verdicts.GB_DEADLINES if has_findings else DEADLINES)
        _print_exceptions(marts, console)
    if biggest:
        console.print()
        if has_findings:
            _print_command(console, "For all the findings:", "findings", *scope.options)
        _print_command(console, "For the working behind the biggest finding:", "explain", *biggest, *scope.options)


def _print_command(console: Console, purpose: str, *words: object) -> None:
    command = shlex.join(str(word) for word in words if word is not None)
    console.print(purpose)
    console.print(Text(f"  shadowsettle {command}", style="bold"), soft_wrap=True)


def _print_withdrawn_reads(marts: Marts, console: Console) -> None:
    if reads := marts.execute(WITHDRAWN_READS, [READS_SHOWN]).fetchall():
        rows = ((row["mprn"], row["period_end"], row["invoice_number"], number(row["kwh"], 3)) for row in reads)
        title = f"Reads withdrawn and not replaced, but still billed ({len(reads)} of {reads[0]['read_count']:,})"
        print_table(console, title, ("Account", "Read on", "Invoice", "kWh"), rows)


def _print_gb(marts: Marts, console: Console, deadlines_query: str) -> None:
    if checks := marts.execute(GB_CHECKS).fetchall():
        failed = (
            (row["check_name"], row["invoice_number"], row["line_number"], f"{row['record_count']:,}") for row in checks
        )
        title = "GB checks that failed (shadowsettle export emr_findings)"
        print_table(console, title, ("Check", "First on", "Line", "Records"), failed)
    if deadlines := marts.execute(deadlines_query, [DEADLINES_SHOWN]).fetchall():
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
        print_table(console, title, ("Invoice", "Account", "Dispute by", "Days left", "Overcharge"), rows)


def _print_exceptions(marts: Marts, console: Console) -> None:
    if exceptions := marts.execute(EXCEPTIONS).fetchall():
        rows = ((row["exception"], f"{row['message_count']:,}") for row in exceptions)
        title = "Meter messages not used (shadowsettle export message_exceptions)"
        print_table(console, title, ("Exception", "Messages"), rows)
