"""The SEM's findings and positions. Energy is 100 a MWh on Monday and 200 on Tuesday; 2,000 kW is 1 MWh.

So on Monday a difference of up to 0.11 is rounding: the tolerance of 0.01, and the price of one kWh.
"""

from decimal import Decimal
from io import StringIO

from psycopg.rows import dict_row
from rich.console import Console

from rules.harness import expect, given_a_unit
from rules.scenario import MON, TUE, nov
from rules.wholesale import start_of
from shadowsettle.reports.marts import open_marts
from shadowsettle.reports.sem import Grain, Selection, sem_rows
from shadowsettle.reports.sem_table import print_rows
from shadowsettle.warehouse.database.connection import connect

INITIAL, REVISED, LAST = "2023-12-04", "2024-03-04", "2024-12-04"


def parts(s, period=1, first=False):
    """The (cause, certainty, amount) of each finding on a half-hour."""
    rows = s.rows("findings", first, account=s.unit, period=period)
    return sorted((row["cause"], row["certainty"], f"{row['amount']:.2f}") for row in rows)


def totals(s, bill=1, first=False):
    rows = s.rows("findings", first, invoice_number=s.invoice(bill), kind="invoice_total")
    return [(row["charge"], row["cause"], f"{row['amount']:.2f}") for row in rows]


def position(s, bill=1, first=False):
    """What an invoice states, what is confirmed, what is found, and what is unconfirmed for each reason."""
    row = s.only("invoice_positions", first, invoice_number=s.invoice(bill))
    reasons = s.rows("unconfirmed_amounts", first, invoice_number=s.invoice(bill))
    assert all(reason["remedy"] for reason in reasons)
    assert row["unconfirmed_amount"] == sum(reason["amount"] for reason in reasons)
    amounts = row["stated_amount"], row["confirmed_amount"], row["finding_amount"]
    return *amounts, {reason["reason"]: reason["amount"] for reason in reasons}


def monday_invoice(s, bill, amount, statement="initial", published_on=INITIAL, component="ENCEX"):
    s.sem_invoice(bill, amount, statement, published_on, component, last=MON)


def metered(s):
    """A unit that used 1 MWh in each half-hour of Monday."""
    s.register()
    s.site()
    s.intervals(MON, 2000)


@given_a_unit
def wrong_thrice(s):
    metered(s)
    s.aggregate(596, "-1.1")
    s.determinant("1.2")
    s.billed("125.00", periods=(1, 2))
    s.determinant("1.1", periods=(3, 4))
    s.billed("110.11", periods=(3,))
    s.billed("110.12", periods=(4,))
    s.billed("999.00", statement="indicative")
    s.later()
    monday_invoice(s, 1, "470.23")


def test_half_hour_is_found_in_three_parts(wrong_thrice):
    # 125 billed, 120 by the PIR, 110 by the operator and 100 by us.
    assert parts(wrong_thrice) == [
        ("internal", "exact", "10.00"),
        ("operator", "exact", "10.00"),
        ("pir", "exact", "5.00"),
    ]
    row = wrong_thrice.only("findings", account=wrong_thrice.unit, period=1, cause="operator")
    expect(row, kind="half_hour", statement="initial", billed_amount="120", our_amount="110", vat_amount=None)
    assert row["working"] == (
        "For the half-hour from 00:00 on 2023-11-06, the market's own 1.2 MWh comes to €120.00, "
        "but the meter operator's 1.1 MWh at 100 a MWh comes to €110.00."
    )


def test_missing_figure_is_stepped_over(wrong_thrice):
    assert parts(wrong_thrice, 2) == [("internal", "exact", "10.00"), ("operator", "exact", "15.00")]


def test_rounding_is_the_tolerance_and_the_price_of_a_kwh(wrong_thrice):
    assert parts(wrong_thrice, 3) == [("internal", "exact", "10.00")]
    assert parts(wrong_thrice, 4) == [("internal", "exact", "10.00"), ("pir", "exact", "0.12")]


def test_finding_keeps_its_id_when_its_invoice_comes(wrong_thrice):
    where = {"account": wrong_thrice.unit, "period": 1, "cause": "pir"}
    before = wrong_thrice.only("findings", first=True, **where)
    expect(before, invoice_number=None)
    expect(
        wrong_thrice.only("findings", **where), invoice_number=wrong_thrice.invoice(), finding_id=before["finding_id"]
    )
    # 4 x 100 and 0.11 of rounding are confirmed. 25 + 25 + 10 + 10.12 are found.
    assert position(wrong_thrice) == (Decimal("470.23"), Decimal("400.11"), Decimal("70.12"), {})


def test_overcharge_is_positive_beside_the_released_difference(wrong_thrice):
    row = wrong_thrice.variance()
    expect(row, internal_difference="-25", internal_overcharge_amount="25", internal_overcharge_percent="20")
    expect(row, pir_overcharge_amount="5", operator_excess_mwh="0.1", finding_amount="25", finding_count=3)
    expect(wrong_thrice.period("initial"), finding_amount="70.12", invoice_overcharge_amount="0", billed_as="whole")


@given_a_unit
def without_meter_points(s):
    s.register()
    s.determinant(1)
    s.billed("104.00")
    s.billed("50.00", periods=(2,))
    s.billed("7.00", "CCEX")
    monday_invoice(s, 1, "1154.00")
    monday_invoice(s, 1, "5.00", component="CCEX")


def test_unit_without_meter_points_has_no_figure_of_ours(without_meter_points):
    assert parts(without_meter_points) == [("pir", "exact", "4.00")]
    expect(without_meter_points.variance(), internal_difference="-104", internal_overcharge_amount=None)


def test_each_component_is_held_against_its_statements_and_the_pir_confirms_nothing(without_meter_points):
    assert sorted(totals(without_meter_points)) == [("CCEX", "whole", "-2.00"), ("ENCEX", "whole", "1000.00")]
    assert position(without_meter_points) == (
        1159,
        0,
        1002,  # 1,000 - 2 + 4
        {"market_volume_only": 100, "no_volume": 50, "no_price": 7},
    )


@given_a_unit
def stranger(s):
    s.billed("30.00", "CSTRANGER", periods=(1, 2))


def test_all_that_is_billed_for_an_unknown_unit_is_a_query(stranger):
    expect(stranger.only("findings", account=stranger.unit), kind="not_ours", certainty="query", amount="60")


@given_a_unit
def day_missing(s):
    metered(s)
    s.intervals(TUE, 2000)
    s.billed("110.00")
    s.sem_invoice(1, "350.00", "initial", INITIAL)
    s.later()
    s.billed("200.00", day=TUE)


def test_invoice_total_waits_for_every_day(day_missing):
    assert totals(day_missing, first=True) == []
    assert position(day_missing, first=True) == (350, 100, 10, {"no_statement": 240})
    assert totals(day_missing) == [("ENCEX", "whole", "40.00")]
    assert position(day_missing) == (350, 300, 50, {})


@given_a_unit
def resettled_as_a_change(s):
    metered(s)
    s.billed("125.00")
    monday_invoice(s, 1, "125.00")
    s.later()
    s.billed("110.00", statement="revision_1")
    monday_invoice(s, 2, "-12.00", "revision_1", REVISED)


def test_change_is_held_against_the_difference_and_only_the_newest_statement_has_findings(resettled_as_a_change):
    s = resettled_as_a_change
    assert position(s, first=True) == (125, 100, 25, {})
    assert parts(s) == [("internal", "exact", "10.00")]
    assert totals(s, 2) == [("ENCEX", "change", "3.00")]  # -12 against 110 - 125
    assert position(s) == (125, 100, 0, {"superseded": 25})
    assert position(s, 2) == (-12, 0, 13, {"superseded": -25})
    assert "only the change" in s.only("findings", invoice_number=s.invoice(2), kind="invoice_total")["working"]


@given_a_unit
def resettled_whole_then_as_a_change(s):
    metered(s)
    monday_invoice(s, 1, "90.00")
    monday_invoice(s, 2, "97.00", "revision_1", REVISED)
    s.billed("95.00", statement="revision_1")
    s.billed("100.00", statement="revision_2")
    monday_invoice(s, 3, "3.00", "revision_2", LAST)


def test_change_is_from_the_last_whole_invoice(resettled_whole_then_as_a_change):
    s = resettled_whole_then_as_a_change
    assert position(s) == (90, 0, 0, {"no_statement": 90})
    assert totals(s, 2) == [("ENCEX", "whole", "2.00")]
    assert position(s, 2) == (97, 100, 2, {"superseded": -5})
    assert position(s, 3) == (3, 0, 0, {"superseded": 5, "earlier_difference": -2})  # 100 - 97


@given_a_unit
def resettled_after_a_wrong_total(s):
    metered(s)
    s.billed("100.00")
    monday_invoice(s, 1, "130.00")
    s.billed("100.00", statement="revision_1")
    monday_invoice(s, 2, "0.00", "revision_1", REVISED)


def test_wrong_total_is_not_found_again_in_the_change(resettled_after_a_wrong_total):
    assert position(resettled_after_a_wrong_total) == (130, 100, 30, {})
    assert position(resettled_after_a_wrong_total, 2) == (0, 0, 0, {})


@given_a_unit
def change_alone(s):
    metered(s)
    s.billed("100.00", statement="revision_1")
    monday_invoice(s, 2, "4.00", "revision_1", REVISED)
    s.later()
    monday_invoice(s, 1, "97.00")


def test_change_is_not_judged_without_the_earlier_invoice(change_alone):
    assert position(change_alone, 2, first=True) == (4, 0, 0, {"no_earlier_invoice": 4})
    assert position(change_alone, 2) == (4, 0, 1, {"no_earlier_statement": 3})


def credited(s, bill=1, first=False):
    row = s.only("findings", first, invoice_number=s.invoice(bill), kind="invoice_total")
    assert s.only("invoice_positions", first, invoice_number=s.invoice(bill))["open_amount"] == row["open_amount"]
    return row["amount"], row["credited_amount"], row["open_amount"]


@given_a_unit
def billed_twice(s):
    metered(s)
    s.billed("100.00")
    monday_invoice(s, 1, "100.00")
    monday_invoice(s, 2, "100.00")
    s.later()
    s.billed("100.00", statement="revision_1")
    monday_invoice(s, 3, "-100.00", "revision_1", REVISED)


def test_statement_is_owed_only_once(billed_twice):
    s = billed_twice
    assert position(s) == (100, 100, 0, {})
    assert position(s, 2) == (100, 0, 100, {})
    assert "owed only once" in s.only("findings", invoice_number=s.invoice(2))["working"]
    assert credited(s, 2, first=True) == (100, 0, 100)
    assert credited(s, 2) == (100, 100, 0)


@given_a_unit
def one_day_billed_twice(s):
    metered(s)
    s.intervals(TUE, 2000)
    s.billed("100.00")
    s.billed("200.00", day=TUE)
    monday_invoice(s, 1, "100.00")
    s.sem_invoice(2, "300.00", "initial", INITIAL)


def test_only_the_repeated_day_is_overcharged(one_day_billed_twice):
    assert position(one_day_billed_twice, 2) == (300, 200, 100, {})


@given_a_unit
def repeated_after_a_resettlement(s):
    metered(s)
    s.billed("100.00")
    s.billed("95.00", statement="revision_1")
    monday_invoice(s, 1, "100.00")
    monday_invoice(s, 2, "-5.00", "revision_1", REVISED)
    monday_invoice(s, 3, "100.00", published_on=LAST)


def test_late_repeat_is_overcharged_in_full(repeated_after_a_resettlement):
    assert position(repeated_after_a_resettlement, 3) == (100, 0, 100, {})


def second_unit(s):
    return f"SU_42{s.number:04d}"


def register_second_unit(s):
    s.row("supplier_units", supplier_unit=second_unit(s), participant=s.participant, jurisdiction="ROI")


def bill_second_unit(s, amount, component="ENCEX", day=MON):
    key = {"supplier_unit": second_unit(s), "statement": "initial", "interval_start": start_of(1, day)}
    s.row("sem_statements", component=component, amount=amount, **key)


@given_a_unit
def unit_comes_late(s):
    metered(s)
    register_second_unit(s)
    s.billed("100.00")
    bill_second_unit(s, "70.00", day=TUE)
    monday_invoice(s, 1, "143.00")
    s.later()
    bill_second_unit(s, "40.00")


def test_total_waits_for_a_unit_with_statements_on_other_days(unit_comes_late):
    assert position(unit_comes_late, first=True) == (143, 100, 0, {"no_statement": 43})
    assert position(unit_comes_late) == (143, 100, 3, {"no_volume": 40})


@given_a_unit
def unit_gains_a_meter_point(s):
    metered(s)
    register_second_unit(s)
    s.billed("100.00")
    monday_invoice(s, 1, "140.00")
    s.billed("7.00", "CCEX")
    monday_invoice(s, 2, "7.00", component="CCEX")
    s.later()
    s.turn_to(1)
    s.meter_point(supplier_unit=second_unit(s))


def test_total_waits_for_a_unit_with_meter_points_unless_it_agrees(unit_gains_a_meter_point):
    s = unit_gains_a_meter_point
    assert position(s, first=True) == (140, 100, 40, {})
    assert position(s) == (140, 100, 0, {"no_statement": 40})
    assert position(s, 2) == (7, 0, 0, {"no_price": 7})


@given_a_unit
def unit_not_in_our_rows(s):
    """An unknown unit could be on any participant's invoice, so these components are the scenario's own."""
    s.register()
    for bill, component, amount in ((1, "CRIGHT", "140.00"), (2, "CWRONG", "145.00")):
        s.billed("100.00", component)
        bill_second_unit(s, "40.00", component)
        monday_invoice(s, bill, amount, component=component)
    s.later()
    register_second_unit(s)


def test_unknown_unit_is_queried_and_not_found_again_in_the_total(unit_not_in_our_rows):
    s = unit_not_in_our_rows
    expect(s.only("findings", True, account=second_unit(s), charge="CRIGHT"), kind="not_ours", amount="40")
    assert position(s, first=True) == (140, 0, 0, {"no_price": 100, "not_ours": 40})
    assert position(s, 2, first=True) == (145, 0, 5, {"no_price": 100, "not_ours": 40})
    expect(s.only("findings", True, invoice_number=s.invoice(2)), certainty="at_least", our_amount="140")
    assert position(s) == (140, 0, 0, {"no_price": 140})
    expect(s.only("findings", invoice_number=s.invoice(2)), certainty="exact", amount="5")


@given_a_unit
def total_repaid(s):
    metered(s)
    s.billed("100.00")
    monday_invoice(s, 1, "195.04")
    s.later()
    s.billed("100.00", statement="revision_1")
    monday_invoice(s, 2, "-95.04", "revision_1", REVISED)


def test_total_that_a_resettlement_repays_is_credited(total_repaid, resettled_after_a_wrong_total):
    over = Decimal("95.04")
    assert credited(total_repaid, first=True) == (over, 0, over)
    assert credited(total_repaid) == (over, over, 0)
    assert position(total_repaid, 2) == (-over, 0, 0, {"earlier_difference": -over})
    assert credited(resettled_after_a_wrong_total) == (30, 0, 30)


def test_repayment_is_listed_among_the_credits(total_repaid):
    s = total_repaid
    credit = s.only("credits", invoice_number=s.invoice(2))
    expect(credit, kind="resettlement", amount="-95.04", allocated_amount="-95.04", left_amount="0")
    finding_id = s.only("findings", invoice_number=s.invoice())["finding_id"]
    expect(s.only("credit_allocations", finding_id=finding_id), credit_id=credit["credit_id"], amount="95.04")


@given_a_unit
def total_mostly_repaid(s):
    metered(s)
    s.billed("100.00")
    s.billed("100.00", statement="revision_1")
    monday_invoice(s, 1, "130.00")
    monday_invoice(s, 2, "-20.00", "revision_1", REVISED)


def test_what_a_resettlement_leaves_unpaid_is_open_once(total_mostly_repaid):
    assert credited(total_mostly_repaid) == (30, 30, 0)
    assert credited(total_mostly_repaid, 2) == (10, 0, 10)  # 130 - 20 - 100


@given_a_unit
def two_currencies(s):
    metered(s)
    s.billed("105.00")
    northern = {"supplier_unit": f"SU_51{s.number:04d}"}
    s.row("supplier_units", **northern, participant=s.participant, jurisdiction="NI")
    key = northern | {"statement": "initial", "interval_start": start_of(1)}
    s.row("determinants", net_demand_mwh=5, **key)
    s.row("sem_statements", component="ENCEX", amount="402.00", **key)
    monday_invoice(s, 1, "105.00")
    monday_invoice(s, 2, "410.00")


def test_invoice_takes_the_currency_of_the_nearer_statements(two_currencies):
    s = two_currencies
    assert [s.only("invoice_positions", invoice_number=s.invoice(n))["currency"] for n in (1, 2)] == ["EUR", "GBP"]
    assert position(s) == (105, 100, 5, {})
    assert position(s, 2) == (410, 0, 2, {"market_volume_only": 400, "two_currencies": 8})  # 5 MWh at 80


@given_a_unit
def small_site_lacking(s):
    """The small site used 0.01 MWh in each half-hour of last week, so ours is from 1 to 1.02 MWh."""
    metered(s)
    s.turn_to(1)
    s.site()
    s.intervals("2023-11-03", 20)
    s.rate("CIMP", "-100", "MWh", scheme="SEM", tariff="ROI")
    for period, amount in ((1, "101.50"), (2, "110.00"), (3, "90.00")):
        s.billed(amount, periods=(period,))
    s.billed("-90.00", "CIMP", periods=(4,))
    s.billed("-110.00", "CIMP", periods=(5,))
    monday_invoice(s, 1, "301.50")
    s.later()
    s.intervals("2023-11-04", 40)


def test_amount_beyond_the_bounds_is_wrong_by_at_least_that(small_site_lacking):
    s = small_site_lacking
    expect(s.variance(first=True), internal_difference=None, internal_low_amount="100", internal_high_amount="102")
    assert parts(s, 1, first=True) == []
    assert parts(s, 2, first=True) == [("internal", "at_least", "8.00")]
    assert parts(s, 3, first=True) == [("internal", "at_least", "-10.00")]
    assert position(s, first=True) == (Decimal("301.50"), 300, -2, {"within_bounds": Decimal("3.50")})  # 1.50 + 2
    row = s.only("lacking_meter_points", first=True, supplier_unit=s.unit)
    expect(row, mprn=s.mprn_of(1), lacks="import_intervals", basis="last_week", estimated_mwh="0.48", has_bounds=True)


def test_negative_price_turns_the_bounds_round(small_site_lacking):
    assert parts(small_site_lacking, 4, first=True) == [("internal", "at_least", "10.00")]  # -90 against -100
    assert parts(small_site_lacking, 5, first=True) == [("internal", "at_least", "-8.00")]  # -110 against -102


def test_late_day_of_last_week_moves_the_bounds(small_site_lacking):
    assert parts(small_site_lacking, 2) == [("internal", "at_least", "7.00")]  # the mean is now 0.015 MWh


@given_a_unit
def large_site_lacking(s):
    metered(s)
    s.turn_to(1)
    s.site()
    s.intervals("2023-11-03", 50)
    s.billed("500.00")


def test_too_much_lacking_leaves_no_figure_of_ours(large_site_lacking):
    s = large_site_lacking
    assert parts(s) == []
    expect(
        s.only("lacking_meter_points", supplier_unit=s.unit), has_bounds=False, unit_lacking_share="0.024390"
    )  # 1/41


@given_a_unit
def export_lacking(s):
    metered(s)
    s.turn_to(1)
    s.generator_site()
    s.exports("2023-11-03", 20)
    s.intervals(MON, 0)
    s.billed("99.00")


def test_missing_export_does_not_make_a_right_bill_too_low(export_lacking):
    assert parts(export_lacking) == []
    expect(export_lacking.variance(), internal_status="ok", internal_low_amount="98", internal_high_amount="100")


@given_a_unit
def homes_lacking(s):
    """A half-hour is 0.00004 of the year, so a usage factor of 100,000 kWh is 0.004 MWh, which costs 0.40."""
    metered(s)
    s.load_profile(days=[nov(6)])
    for point in (1, 2, 3):
        s.turn_to(point)
        s.profiled_site()
    s.turn_to(1)
    s.usage(100_000)
    s.billed("110.00")
    monday_invoice(s, 1, "110.00")
    s.later()
    s.turn_to(2)
    s.override("24H", 50_000, 1, 5)


def test_home_without_a_usage_factor_takes_its_last_or_the_mean_and_leaves_a_query(homes_lacking):
    s = homes_lacking
    rows = s.rows("lacking_meter_points", supplier_unit=s.unit)
    assert {row["mprn"]: (row["basis"], row["estimated_mwh"]) for row in rows} == {
        s.mprn_of(2): ("last_usage_factor", Decimal("0.099")),  # the day is 0.00198 of the year
        s.mprn_of(3): ("mean_usage_factor", Decimal("0.198")),
    }
    assert parts(s, first=True) == [("internal", "query", "8.00")]  # 110 - (100.40 + 2 x 0.80)
    assert parts(s) == [("internal", "query", "8.40")]  # 110 - (100.40 + 2 x 0.60)
    assert position(s) == (
        110,
        Decimal("100.40"),
        0,
        {"under_query": Decimal("8.40"), "within_bounds": Decimal("1.20")},
    )


def printed(s, **selection):
    selection = Selection(participant=s.participant, **selection)
    with open_marts(s.build.settings) as marts:
        rows = sem_rows(marts, selection)
    console = Console(file=StringIO(), width=200)
    print_rows(rows, selection, console)
    return console.file.getvalue()


def test_sem_command_shows_the_marts_verdict(day_missing, small_site_lacking):
    table = printed(day_missing)
    assert "total over by €40.00" in table and "over by €10.00" in table and "-€" not in table
    assert "€7.00 to" in printed(small_site_lacking, grain=Grain.HALF_HOUR, component="ENCEX")  # 110 less 100 to 103


def test_sem_rows_turn_the_sign_round_in_marts_that_have_no_verdicts(wrong_thrice):
    selection = Selection(grain=Grain.DAY, statement="initial", unit=wrong_thrice.unit)
    with connect(wrong_thrice.build.settings) as connection, connection.cursor(row_factory=dict_row) as marts:
        columns = ", ".join(selection.mart_columns)
        marts.execute("set search_path = marts")
        marts.execute(f"create temporary view sem_daily_variances as select {columns} from marts.sem_daily_variances")
        (row,) = sem_rows(marts, selection)
    assert list(row) == selection.columns
    expect(row, internal_difference="-70.23", internal_overcharge_amount="70.23", finding_amount=None)  # 470.23 - 400
