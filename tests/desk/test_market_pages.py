"""The meter point, net demand and SEM pages, on the demo's warehouse."""

from datetime import date
from decimal import Decimal

import pytest

from desk.client import DeskClient
from shadowsettle.desk.chart import Chart
from shadowsettle.warehouse.database.connection import connect

HOTEL, PRINT_WORKS, COTTAGE, BUNGALOW = "10000000008", "10000000012", "10000000040", "10000000041"
OVERBILLED = "SU_400901|initial|CIMB|2026-10-25|36"


def marks(page, kind):
    return dict(title.split(": ") for title in page.xpath(f"//rect[@class='{kind}']/title/text()"))


def last_table(page):
    return [[" ".join(cell.text_content().split()) for cell in row] for row in page.xpath("(//tbody)[last()]/tr")]


def follow(desk, page, text):
    return desk.page(page.xpath("//td/a[text()=$text]/@href", text=text)[0].removeprefix("/desk"))


def test_a_line_breaks_at_an_unknown_value():
    values = [Decimal(10), None, Decimal(0), Decimal(5)]
    chart = Chart("Use", "kWh", list("abcd"), {"Ours": values})
    assert chart.ticks == [0, 2, 4, 6, 8, 10]
    assert chart.path(values) == "M215.0,44.0 L215.0,44.0 M755.0,270.0 L755.0,270.0 1025.0,157.0"


@pytest.mark.parametrize(("value", "ends"), [(None, (0, 1)), (Decimal(0), (0, 1)), (Decimal(-7), (-8, 0))])
def test_the_axis_takes_in_zero_and_every_value(value, ends):
    ticks = Chart("Use", "kWh", ["a"], {"Ours": [value]}).ticks
    assert (ticks[0], ticks[-1]) == ends


@pytest.mark.parametrize(("search", "found"), [("hOTel", [HOTEL]), (f" {COTTAGE} ", [COTTAGE]), ("%", [])])
def test_search_by_name_or_mprn(desk, search, found):
    assert [row[0] for row in last_table(desk.page("/meter-points", search=search))] == found


def test_a_lost_day_is_a_gap_and_has_no_bar(desk):
    page = desk.page(f"/meter-points/{HOTEL}", from_date="2026-10-01", to_date="2026-10-31")
    assert list(marks(page, "gap")) == ["2026-10-24"]
    assert set(marks(page, "bar")) == {f"2026-10-{day:02}" for day in range(1, 32) if day != 24}


def test_days_with_another_supplier_are_no_gap(desk):
    page = desk.page(f"/meter-points/{PRINT_WORKS}", from_date="2026-10-01", to_date="2026-10-31")
    assert (marks(page, "gap"), max(marks(page, "bar"))) == ({}, "2026-10-20")


def test_only_the_corrected_read_is_spread_over_its_days(desk):
    page = desk.page(f"/meter-points/{COTTAGE}", show="reads")
    october = [row for row in last_table(page) if row[0].endswith("2026-10-31") and row[6] != "superseded"]
    kwh = sum(Decimal(row[5].split()[0].replace(",", "")) for row in october)
    assert len(october) == 2
    assert Decimal(marks(page, "bar")["2026-10-15"].split()[0]) == round(kwh / 31, 3)


def test_a_withdrawn_read_leaves_a_gap(desk):
    assert "missing: 2026-10-01 to 2026-10-31." in desk.text(f"/meter-points/{BUNGALOW}")


@pytest.mark.parametrize(
    ("mprn", "show", "text"),
    [
        (HOTEL, "bills", "data is missing"),
        (HOTEL, "days", "100 of 100"),
        (BUNGALOW, "messages", "300W"),
        (COTTAGE, "factors", "00N"),
    ],
)
def test_a_meter_points_lists(desk, mprn, show, text):
    assert text in str(last_table(desk.page(f"/meter-points/{mprn}", show=show)))


def test_override_a_usage_factor_and_give_it_back(desk):
    path, days = (
        f"/meter-points/{COTTAGE}/usage-factors",
        {"timeslot": "00d", "valid_from": "2026-10-01", "valid_to": ""},
    )
    assert desk.post(path, usage_factor_kwh="", **days).status_code == 400
    assert desk.post(path, usage_factor_kwh="-1", **days).status_code == 400
    assert desk.post(path, usage_factor_kwh="4200.5", **days).status_code == 200
    assert desk.post(path, usage_factor_kwh="", undo="true", **days).status_code == 200
    with connect(desk.settings) as connection:
        recorded = connection.execute(
            "select decided_by, valid_from, usage_factor_kwh from ops.usage_factor_overrides "
            "join ops.decisions using (decision_id) order by decision_id"
        ).fetchall()
    assert recorded == [("analyst", date(2026, 10, 1), Decimal("4200.5")), ("analyst", date(2026, 10, 1), None)]
    assert len(desk.settles_asked) == 2


def test_net_demand_opens_on_a_day_that_was_overbilled(desk):
    page = desk.page("/net-demand")
    assert page.findtext(".//h2") == "SU_400901 on 2026-10-25, initial statement"
    assert len(page.xpath("//path[contains(@class, 'drawn') and @d != '']")) == 3
    doubled = [row[0] for row in last_table(page) if Decimal(row[4]) > Decimal(row[2]) * Decimal("1.9")]
    assert doubled == ["36"]


def test_incomplete_net_demand_is_not_compared(desk):
    page = desk.page("/net-demand", unit="SU_400901", day="2026-10-24", statement="initial")
    assert "Ours (incomplete)" in page.text_content()
    assert {row[5] for row in last_table(page)} == {"\N{EN DASH}"}


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("/net-demand?show=profiles", "Load profile"),
        ("/net-demand?show=generators", "no generation"),
        ("/net-demand?show=movements&day=2026-10-25&statement=latest", COTTAGE),
        ("/net-demand?show=resettlement", "Overcharge"),
        ("/net-demand?day=2001-01-01", "There is no net demand"),
        ("/net-demand/faults", "Every aggregated message has been placed."),
    ],
)
def test_net_demands_lists(desk, path, text):
    assert text in desk.text(path)


def test_from_an_invoice_to_its_half_hours(desk):
    days = follow(desk, desk.page("/sem"), "SEM-2026-43")
    assert [row[0] for row in last_table(days)] == ["2026-10-23", "2026-10-24", "2026-10-25"]
    ticks = follow(desk, days, "2026-10-25").xpath("//input[@name='half_hour']/@value")
    assert (len(ticks), ticks[35]) == (50, OVERBILLED)


@pytest.mark.parametrize("figures", ["amounts", "volumes"])
def test_tolerances_leave_the_overbilled_half_hour(desk, figures):
    page = desk.page("/sem", by="half-hour", figures=figures, component="CIMB", pir="", operator="20", internal="20")
    assert page.xpath("//input[@name='half_hour']/@value") == [OVERBILLED]


def test_flag_a_half_hour_and_clear_it(desk):
    form = {"half_hour": [OVERBILLED, OVERBILLED.replace("CIMB", "CIMP")], "part": "interval"}
    back = "by=half-hour&component=CIMB&internal=20"
    assert "now under review: 1." in desk.post("/sem/reviews", back=back, **form).text
    assert last_table(desk.page(f"/sem?{back}"))[0][-1] == "interval"
    desk.post("/sem/reviews", undo="true", **form)
    assert last_table(desk.page(f"/sem?{back}"))[0][-1] == ""
    assert desk.post("/sem/reviews", part="interval").status_code == 400
    assert desk.post("/sem/reviews", part="interval", half_hour="36").status_code == 400


def test_a_viewer_sees_half_hours_and_nothing_to_tick(desk):
    page = DeskClient(desk.settings, can_edit=False).page("/sem", by="half-hour")
    assert (len(last_table(page)), page.xpath("//input[@type='checkbox']")) == (50, [])


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/meter-points/99", 404),
        (f"/meter-points/{HOTEL}?from_date=2027-01-02&to_date=2027-01-01", 400),
        (f"/meter-points/{HOTEL}?from_date=1990-01-01", 400),
        ("/net-demand?day=soon", 400),
        ("/sem?component=CIMX", 400),
        ("/sem?internal=-1", 400),
    ],
)
def test_bad_input_is_refused(desk, path, status):
    assert desk.get(path).status_code == status
