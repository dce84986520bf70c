"""What `explain` says of small bills that were worked on paper."""

import pytest

from rules.harness import given
from rules.scenario import MON, THU, TUE, WED, register
from shadowsettle.errors import ShadowsettleError
from shadowsettle.reports.explain import explain


def said(s, bill=1, line=2):
    text = explain(s.build.settings, s.invoice(bill), line)
    assert max(map(len, text.splitlines())) <= 80
    return " ".join(text.split())


@given
def overcharged(s):
    s.site(mic_kva=100)
    s.rate("energy", "0.10", "kWh", valid_to=MON)
    s.rate("energy", "0.20", "kWh", valid_from=TUE)
    s.rate("capacity", "36.5", "kVA-year")
    s.monday = s.intervals(MON, 4)
    s.intervals(TUE, 4)
    s.sheet = s.bill(
        s.record(energy={"00D": (200, "30.00")}, capacity="20.00", mic=100),
        s.record(WED, THU, energy={"00D": (10, "2.00")}),
    )


def test_line_shows_the_result_and_each_formula(overcharged):
    text = said(overcharged)
    assert "Result: overcharged by €13.20, VAT included." in text  # 30.00 - 18.00, and 10% of that
    assert "Invoiced: €30.00 for 200 kWh Ours: €18.00 for 120 kWh" in text
    assert "60 kWh x 0.1 per kWh = 6 " in text
    assert "60 kWh x 0.2 per kWh = 12 " in text
    assert "200 kVA-days x 36.5 per kVA-year / 365 = 20 " in text


def test_line_names_the_file_and_line_of_each_input(overcharged):
    text = said(overcharged)
    assert f"Line 2 of {overcharged.sheet}" in text
    assert "Rate: rates.csv, line " in text
    assert "MIC of 100 kVA: meter_points.csv, line " in text
    assert f"96 48/48 {overcharged.monday}:" in text


def test_vat_lists_what_it_taxes(overcharged):
    assert "capacity €20.00 our figure energy 00D €18.00 our figure" in said(overcharged)


def test_missing_days_are_named(overcharged):
    text = said(overcharged, line=3)
    assert "energy 00D: not checked" in text
    assert f"No data for {WED}, {THU}." in text
    assert "vat: adds up, but not confirmed" in text
    assert "agrees" not in text and "no difference" not in text


def test_invoice_shows_its_totals_and_findings(overcharged):
    text = said(overcharged, line=None)
    # With 10% VAT: 18 + 20 is borne out, 12 is too much, 2 has no data, and 52 is billed.
    assert (
        "With VAT Confirmed €41.80 + Findings, before credits €13.20 + Unconfirmed €2.20 data is missing €2.20 "
        "= Stated €57.20"
    ) in text
    assert f"2 {overcharged.mprn} energy 00D: wrong quantity €13.20 Together €13.20" in text


def test_unknown_invoice_or_line_is_an_error(overcharged):
    with pytest.raises(ShadowsettleError, match='No invoice "nope"'):
        explain(overcharged.build.settings, "nope", None)
    with pytest.raises(ShadowsettleError, match="no charge on line 1"):
        said(overcharged, line=1)


@given
def disputed(s):
    s.site()
    s.rate("standing", "10", "day")
    s.bill(s.record(standing="30.00"), s.record(WED, THU, standing="20.00"))
    s.bill(
        s.record(standing="-25.00", kind="2S", cancels=(1, 2)),
        s.record(WED, THU, standing="20.00"),
        s.record(standing="20.00", tariff=s.other_tariff),
        bill=2,
    )


def test_cancellation_and_its_line_name_each_other(disputed):
    assert f"Cancelled by invoice {disputed.invoice(2)}, line 2" in said(disputed)
    assert f"It cancels invoice {disputed.invoice(1)}, line 2" in said(disputed, bill=2)


def test_duplicate_names_the_line_that_it_repeats(disputed):
    assert f"The earlier charge is on invoice {disputed.invoice(1)}, line 3." in said(disputed, bill=2, line=3)


def test_unsettled_line_names_its_check(disputed):
    assert "The check unknown_tariff failed" in said(disputed, bill=2, line=4)


@given
def read_thrice(s):
    s.period_site()
    s.old = s.read(4, register(90), ref="A")
    s.new = s.read(4, register(40), ref="A", sent=2)
    s.read(8, register(70, after=4), ref="B")
    s.withdraw("B")
    s.read(9, register(5, after=8), ref="C")
    s.energy_bill(1, 10)


def test_line_priced_from_reads_lists_them_and_the_days_that_they_miss(read_thrice):
    text, meter = said(read_thrice), f"Meter {read_thrice.serial}"
    assert f"2023-11-01 to 2023-11-04 (4 days): 40 kWh in 24H {meter}, message 300 A, {read_thrice.new}:" in text
    assert f"90 kWh in 24H, superseded, so not used {meter}, message 300 A, {read_thrice.old}:" in text
    assert "70 kWh in 24H, withdrawn, so not used" in text
    assert "No live kWh read in 24H covers 2023-11-05 to 2023-11-08, 2023-11-10." in text
    assert "register 50" not in text
