"""The market's amounts against each volume. Energy is 100 a MWh on Monday and 200 on Tuesday; 2,000 kW is 1 MWh."""

from datetime import date

from rules.harness import expect, given_a_unit
from rules.scenario import MON, TUE, nov
from rules.wholesale import LONG_DAY, start_of


@given_a_unit
def overbilled(s):
    s.register()
    s.site()
    s.intervals(MON, 2000)
    s.aggregate(596, "-1.1")
    s.determinant("1.2", periods=(1, 2, 3))
    s.billed("125.00", periods=(1, 2))
    s.billed("0.00", periods=(3,))
    s.billed("13.35", "IMPCEX", periods=(1, 2))
    s.billed("6.00", "CCC")
    s.billed("1.00", "CCEX")
    s.billed("100.00", statement="indicative")


def test_each_volume_is_priced_and_set_against_the_statement(overbilled):
    row = overbilled.variance()
    expect(row, currency="EUR", statement_amount="125.00", pir_amount="120.00", pir_difference="-5", pir_percent="-4")
    expect(row, operator_amount="110.00", operator_difference="-15.00", operator_percent="-12")
    expect(row, internal_amount="100.00", internal_difference="-25.00", internal_percent="-20")
    expect(row, operator_mwh_difference="-0.1", internal_mwh_difference="-0.2")


def test_percentage_of_nothing_is_null(overbilled):
    expect(overbilled.variance(period=3), pir_difference="120.00", pir_percent=None)


def test_rate_is_the_price_where_there_is_no_row(overbilled):
    expect(overbilled.variance("IMPCEX"), pir_amount="13.35", internal_amount="11.13")  # 11.125 a MWh
    expect(overbilled.variance("IMPCEX", 2), pir_amount="36.00")


def test_amount_without_a_price_is_unknown(overbilled):
    expect(overbilled.variance("CCEX"), pir_amount=None, internal_amount=None, internal_difference=None)


def test_partial_day_has_no_internal_difference(overbilled):
    row = overbilled.variance(statement="indicative")
    expect(row, internal_status="partial", internal_difference=None, internal_percent=None, pir_amount=None)


def test_period_without_an_invoice_is_sunday_to_saturday_or_for_capacity_the_month(overbilled):
    week = overbilled.period("initial")
    expect(week, invoice_number=None, invoice_amount=None, period_start=nov(5), period_end=nov(11))
    expect(week, statement_amount="250.00", pir_amount="360.00", internal_difference="50.00", pir_mwh="3.6")
    expect(overbilled.period("initial", "CCC"), period_start=nov(1), period_end=date(2023, 11, 30), pir_difference="0")


@given_a_unit
def imbalanced(s):
    s.register()
    s.site()
    s.intervals(LONG_DAY, 2000)
    s.determinant("1.5", periods=(1, 3), day=LONG_DAY)
    s.billed("-22.60", "CIMB", periods=(1, 3), day=LONG_DAY)
    for period in (1, 3):
        s.row("positions", supplier_unit=s.unit, interval_start=start_of(period, LONG_DAY), position_mwh="0.5")
    s.later()
    s.row("positions", supplier_unit=s.unit, interval_start=start_of(3, LONG_DAY), position_mwh="2")


def test_imbalance_is_net_demand_less_position_at_semos_price(imbalanced):
    # The price is for 00:00 UTC, which is 01:00 in summer time: period 3.
    row = imbalanced.variance("CIMB", 3, day=LONG_DAY, first=True)
    expect(row, pir_amount="-22.60", internal_amount="-11.30", internal_difference="11.30")
    expect(imbalanced.variance("CIMB", 1, day=LONG_DAY), pir_amount=None)


def test_corrected_position_reprices_the_half_hour(imbalanced):
    expect(imbalanced.variance("CIMB", 3, day=LONG_DAY), pir_amount="11.30", internal_amount="22.60")


@given_a_unit
def in_pounds(s):
    s.register("NI")
    s.determinant(1)
    s.billed("80.00")
    s.determinant(1, periods=(3,), day=LONG_DAY)
    s.billed("1.00", "CIMB", periods=(3,), day=LONG_DAY)
    s.row("positions", supplier_unit=s.unit, interval_start=start_of(3, LONG_DAY), position_mwh=0)


def test_northern_unit_has_its_own_prices_and_not_semos_euros(in_pounds):
    expect(in_pounds.variance(), currency="GBP", pir_amount="80.00")
    expect(in_pounds.variance("CIMB", 3, day=LONG_DAY), pir_amount=None)


@given_a_unit
def invoiced(s):
    s.register()
    s.site()
    s.aggregate(596, -1)
    for day, amount in ((MON, "100.00"), (TUE, "200.00")):
        s.intervals(day, 1800)
        s.determinant(1, day=day)
        s.billed(amount, day=day)
        s.billed("95.00", statement="revision_1", day=day)
    s.sem_invoice(1, "301.00", "initial", "2023-12-04")
    s.later()
    s.sem_invoice(2, "190.00", "revision_1", "2024-03-04")


def test_invoice_sums_its_days(invoiced):
    row = invoiced.period("initial")
    expect(row, invoice_number=invoiced.invoice(), invoice_amount="301.00", invoice_difference="1.00")
    expect(row, statement_amount="300.00", pir_difference="0", internal_amount="270.00", internal_percent="-10")


def test_sum_with_an_unknown_part_is_null(invoiced):
    expect(invoiced.half_hour("initial", mart="sem_variances"), operator_amount="100.00")
    expect(invoiced.period("initial"), operator_amount=None, operator_difference=None, operator_mwh=None)


def test_best_available_is_the_latest_invoice_even_beside_a_newer_statement(invoiced):
    expect(invoiced.period("best_available", first=True), invoice_number=invoiced.invoice(), statement_amount="300.00")
    expect(invoiced.period("best_available"), invoice_number=invoiced.invoice(2), statement_amount="190.00")


@given_a_unit
def uninvoiced(s):
    s.register()
    s.billed("100.00")
    s.billed("200.00", day=TUE)
    s.later()
    s.billed("90.00", statement="revision_1")


def test_best_available_without_an_invoice_takes_each_days_newest_statement(uninvoiced):
    expect(uninvoiced.period("best_available", first=True), source_statement="initial", statement_amount="300.00")
    expect(uninvoiced.period("best_available"), source_statement="various", statement_amount="290.00")


@given_a_unit
def owing(s):
    s.register()
    s.site()
    s.intervals(MON, 2000)
    for day in (MON, TUE):
        s.determinant(1, periods=range(1, 49), day=day)
        s.billed("100.00", periods=range(1, 49), day=day)
    s.later()
    s.intervals(MON, 2000, at={0: 3000, 9: 2400}, stamp="2024-01-09T06:00:00")


def test_expected_resettlement_is_latest_less_last_billed_at_the_days_prices(owing):
    (before,), (after,) = (owing.own("expected_resettlement", first, component="ENCEX") for first in (True, False))
    expect(before, resettlement_mwh="0", resettlement_amount="0")
    expect(after, market_statement="initial", resettlement_mwh="0.7", resettlement_amount="70.00")


def test_partial_day_expects_no_figure(owing):
    (row,) = owing.own("expected_resettlement", day=TUE, component="ENCEX")
    expect(row, internal_status="partial", resettlement_mwh=None, resettlement_amount=None)
