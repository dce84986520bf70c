"""The summary, on the shared scenarios. The demo's tests have its figures for planted errors."""

import re
from decimal import Decimal
from io import StringIO

from rich.console import Console

from rules.harness import given
from shadowsettle.reports import _verdicts
from shadowsettle.reports._terminal import print_table
from shadowsettle.reports.summary import print_summary


def summary(settings):
    console = Console(file=StringIO(), width=80)
    print_summary(settings, console)
    return console.file.getvalue()


def euros(text):
    return [Decimal(re.sub("[€,]", "", found)) for found in re.findall(r"-?€[\d,]+\.\d\d", text)]


@given
def bracketed(s):
    s.site()
    s.rate("standing", "1", "day")
    s.rate("standing", "9000", "day", tariff="[/RED]")
    s.bill(s.record(standing="18000.00", tariff="[/RED]"))


def test_text_from_a_file_is_never_markup():
    console = Console(file=StringIO(), width=80)
    print_table(console, "[/TITLE]", ["Account"], [["[/RED]"]])
    assert console.file.getvalue().split()[::3] == ["[/TITLE]", "[/RED]"]


def test_the_headline_is_the_open_findings_and_the_bills_foot(bracketed):
    text = summary(bracketed.build.settings)
    findings = bracketed.rows("findings", currency="EUR")
    certain = [row["open_amount"] for row in findings if row["certainty"] != "query"]
    over, under = sum(each for each in certain if each > 0), -sum(each for each in certain if each < 0)
    assert f"Overcharged €{over:,.2f}, undercharged €{under:,.2f}\n" in text
    confirmed, found, unconfirmed, *reasons, stated = euros(re.search(r"invoices in EUR.*?Stated.*?\n", text, re.S)[0])
    assert confirmed + found + unconfirmed == stated
    assert sum(reasons) == unconfirmed != 0
    assert stated == sum(row["stated_amount"] or 0 for row in bracketed.rows("invoice_positions", currency="EUR"))


def test_marts_without_findings_get_the_summary_of_older_rules(bracketed, monkeypatch):
    monkeypatch.setattr(_verdicts, "has_findings", lambda marts: False)
    text = " ".join(summary(bracketed.build.settings).split())
    assert f"{bracketed.mprn} [/RED] {bracketed.tariff} €17,998.00" in text
    assert "shadowsettle findings" not in text


def test_empty_warehouse_claims_no_figures(settings):
    assert summary(settings) == "Nothing has been settled yet.\n"
