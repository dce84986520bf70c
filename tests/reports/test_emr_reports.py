"""What `explain`, the summary and the alerts say of GB invoices that were worked on paper."""

from datetime import date
from io import StringIO

import pytest
from rich.console import Console

from rules.harness import expect, given
from shadowsettle.errors import ShadowsettleError
from shadowsettle.reports import summary
from shadowsettle.reports.explain import explain


def send(s, bill, day, total, *records):
    lines = [f"55I|REPORT{s.number}|{s.invoice(bill)}|{day}|{day}|{total}", *records]
    header = f"ZHV|{s.number}{bill}|D0362003|7|EMRS|X|SUPP|{day}060000||||OPER|"
    s.file("txt", [header, *lines, f"ZPT|{s.number}{bill}|{len(lines)}||1|{day}060000|"])


def levy(day, run, mwh, gross, net):
    return f"56I|INTERIM|201903{day}|{run}|2|{mwh}|0|{gross}|{net}"


def said(s, bill, line):
    text = explain(s.build.settings, s.invoice(bill), line)
    assert max(map(len, text.splitlines())) <= 80
    return " ".join(text.split())


@given
def rerun(s):
    """At 2 a MWh. The SF run takes off 150 where 200 was billed, and the R2 run does not put that right."""
    send(s, 1, "20190311", "200.00", levy("01", "II", 100, "200.00", "200.00"))
    send(
        s,
        2,
        "20190401",
        "191.00",  # the lines come to 190
        levy("01", "SF", 110, "220.00", "70.00"),
        levy("02", "II", 20, "47.00", "47.00"),  # 7 too much
        levy("03", "II", 20, "33.00", "33.00"),  # 7 too little
        levy("04", "II", 20, "40.00", "40.00"),
    )
    s.later()
    send(s, 3, "20190701", "20.00", levy("01", "R2", 120, "240.00", "20.00"))


def test_explain_gives_the_chain_and_the_deadline_of_the_first_error(rerun):
    text = said(rerun, 3, 3)
    assert "run R2: overcharged by £50.00 Runs that are not loaded: R1." in text
    assert "Gross £240.00 £240.00 Less billed before £220.00 £270.00 To pay £20.00 -£30.00" in text
    first = f"£200.00 on line 3 of invoice {rerun.invoice(1)} of 2019-03-11, run II"
    assert f"{first} (adds up, but not confirmed) £70.00 on line 3" in text
    assert f"first arose on invoice {rerun.invoice(2)}: dispute by 2019-04-29." in text


def test_explain_never_says_that_a_line_agrees_with_itself(rerun):
    text = said(rerun, 2, 6)
    assert "run II: adds up, but not confirmed" in text and "agrees" not in text
    assert "Load our GB demand for the day and its settlement run, and the published rate for the day." in text


def test_explain_points_from_an_earlier_run_to_the_next(rerun):
    text = said(rerun, 2, 3)
    assert f"Line 3 of invoice {rerun.invoice(3)} runs this again." in text
    assert "dispute by" not in text


def test_explain_takes_a_line_that_has_only_a_finding(rerun):
    assert "Line 2, invoice_total: stated 191" in said(rerun, 2, 2)
    with pytest.raises(ShadowsettleError, match="no charge or finding on line 2"):
        said(rerun, 1, 2)


def test_explain_gives_an_invoices_findings_and_deadline(rerun):
    text = said(rerun, 2, None)
    assert "invoice_total" in text and "can be disputed until 2019-04-29" in text and "VAT" not in text


def test_one_alert_for_the_invoice_on_which_the_open_overcharges_arose(rerun):
    party = f"GB_CFD REPORT{rerun.number} "
    (alert,) = [row for row in rerun.build.marts["alerts"] if row["subject"].startswith(party)]
    expect(alert, kind="dispute_deadline", subject=party + rerun.invoice(2))
    expect(alert, first_date=date(2019, 4, 22), last_date=date(2019, 4, 29))
    assert "3, for £58.00" in alert["message"]  # 50 + 7 + 1 in the header, and nothing off for the undercharge


def test_summary_gives_the_same_deadline(rerun, monkeypatch):
    monkeypatch.setattr(summary, "DEADLINES_SHOWN", 10_000)
    console = Console(file=StringIO(), width=80)
    summary.print_summary(rerun.build.settings, console)
    assert f"{rerun.invoice(2)} REPORT{rerun.number} 2019-04-29 passed £58.00" in " ".join(
        console.file.getvalue().split()
    )
