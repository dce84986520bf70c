"""November 2023 is closed by the DAG before any bill, and again by the command after one. Two builds serve all."""

import json
import subprocess
import sys
from datetime import date

import psycopg
import pytest
from typer.testing import CliRunner

from rules.harness import Build, expect, read_marts
from rules.scenario import MON, TUE, Delivery, factor, register
from rules.wholesale import Unit, starts
from shadowsettle.cli import app
from shadowsettle.decisions import choose_statement, request_estimates
from shadowsettle.errors import UsageError
from shadowsettle.landing.steps import land
from shadowsettle.orchestration.environment import airflow_environment, make_airflow_home
from shadowsettle.reports.diff import changed_lines
from shadowsettle.warehouse.database.connection import connect

NOVEMBER = date(2023, 11, 1)
TRIGGER = """
import json, sys
from datetime import UTC, datetime
from pathlib import Path
from airflow.dag_processing.dagbag import DagBag
from airflow.models import DagRun
from sqlalchemy import event
from shadowsettle.orchestration.runner import set_up
from shadowsettle.settings import load_settings
from shadowsettle.warehouse.database.connection import connect

set_up()
dag = DagBag().dags["monthly"]
for task in dag.tasks:
    task.retries = 0
outcomes = {}

def close(story, run_type, first=None, day=3):
    if first:
        with connect(load_settings()) as connection:
            connection.execute(first)

    def set_type(mapper, connection, run):  # `dag.test` makes only manual runs.
        run.run_type = run_type

    event.listen(DagRun, "before_insert", set_type)
    run = dag.test(logical_date=datetime(2023, 12, day, 8, tzinfo=UTC))
    event.remove(DagRun, "before_insert", set_type)
    assert run.state == "success"
    outcomes[story] = run.get_task_instance("freeze_report").state

close("first start", "scheduled")
close("by hand", "manual", day=1)
close("running since before the upgrade", "scheduled", '''
    delete from ops.process_log where step = 'schedule';
    update airflow.dag_run set run_type = 'scheduled', start_date = '2023-12-01'
''')
close("earlier runs cleaned away", "scheduled", "delete from airflow.dag_run")
close("restored", "scheduled", "insert into ops.process_log values (default, now(), '', 'restore', '', null, '')")
close("backfill", "backfill")
close("down at the time", "scheduled", "update ops.process_log set logged_at = '2023-11-20' where state = 'skipped'")
Path(sys.argv[1]).write_text(json.dumps(outcomes))
"""
DELIVERIES = (Delivery(), Delivery())
shop, house, roomy, tight, unrated, north = SCENARIOS = [Unit(number, DELIVERIES) for number in range(1, 7)]


def describe():
    north.unit = "SU_510006"
    for s in SCENARIOS:
        s.register("NI" if s is north else "ROI")
    january = {"invoice_date": "2024-02-05", "period_start": "2024-01-01", "period_end": "2024-01-31"}
    north.row("entered_invoices", scheme="SONI_SUPPLIER_TUOS", invoice_number="S1", recipient_id="W6", **january)

    shop.site(valid_from=MON, valid_to=TUE)
    shop.rate("standing", "1.50", "day")
    shop.rate("energy", "0.10", "kWh", timeslot="24H")
    shop.intervals(MON, 10)
    shop.intervals(TUE, 20)
    for start in starts(MON):
        shop.row("prices", component="ENCEX", jurisdiction="ROI", interval_start=start.isoformat(), price=100)

    house.profiled_site()
    house.rate("energy", "0.10", "kWh", timeslot="24H")
    house.read(10, register(200, after=0), factors=[factor("24H", 11, estimated=3650)])

    for s, mic in ((roomy, 100), (tight, 40), (unrated, 100)):
        s.site("50 51", mic_kva=mic)
        s.intervals("2022-11-01", 500, kvar=0)  # over 12 months before the last data, and before we supplied it
        s.intervals("2023-10-02", 10, kvar=0)
        s.intervals(MON, 10, at={3: 45}, kvar=0)
        s.intervals(TUE, 10, at={5: 40}, kvar=0, kvar_at={5: 30, 6: 35})
    for s in (roomy, tight):
        s.rate("capacity", "2", "kVA-month")
        s.rate("mic_surcharge", "2", "kVA-month", factor=5)
    roomy.rate("standing", "1", "day", valid_to="2024-06-30")
    tight.rate("standing", "1", "day", valid_to="2024-06-30")
    tight.rate("standing", "2", "day", valid_from="2024-07-01")

    shop.later()
    shop.sheet = shop.bill(shop.record(MON, MON, energy={"24H": (240, "24.00")}, standing="1.50"), recipient="W1")
    shop.billed("0.50", periods=range(1, 49))


def command(settings, *words):
    environment = {"SHADOWSETTLE_HOME": str(settings.home), "SHADOWSETTLE_DATABASE_URL": settings.database_url}
    return CliRunner().invoke(app, words, env=environment, catch_exceptions=False).output


@pytest.fixture(scope="module", autouse=True)
def closed(module_settings, tmp_path_factory):
    settings, folder = module_settings, tmp_path_factory.mktemp("month")
    describe()
    land(settings, DELIVERIES[0].write(folder / "before"))
    make_airflow_home(settings)
    done = subprocess.run(
        [sys.executable, "-c", TRIGGER, settings.home / "outcomes.json"],
        env=airflow_environment(settings),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-6000:] + done.stderr[-3000:]
    first = read_marts(settings)
    land(settings, DELIVERIES[1].write(folder / "after"))
    assert "Recorded" in command(settings, "choose-statement", "S1", "Revision_1")
    said = [command(settings, "month", "2023-11"), command(settings, "month", "2023-11", "--again")]
    build = Build(settings, first, read_marts(settings))
    for s in SCENARIOS:
        s.build = build
    return said


def accrual(s, scheme, mart="accruals", first=False, **where):
    return s.only(mart, first, month_start=NOVEMBER, scheme=scheme, participant=s.participant, **where)


def test_only_a_scheduled_close_from_before_the_first_start_is_held_back(module_settings):
    assert json.loads((module_settings.home / "outcomes.json").read_text()) == {
        "first start": "skipped",
        "by hand": "success",
        "running since before the upgrade": "success",
        "earlier runs cleaned away": "success",
        "restored": "skipped",
        "backfill": "success",
        "down at the time": "success",
    }


def test_month_without_a_bill_accrues_all_that_was_used():
    # (240 + 480) kWh x 0.10 + 2 days x 1.50
    expect(accrual(shop, "ROI_DUOS", first=True), accrued_amount="75.00", basis="metered", is_estimated=False)


def test_accrual_shrinks_by_the_days_that_a_bill_covers():
    expect(accrual(shop, "ROI_DUOS"), accrued_amount="49.50")  # 480 x 0.10 + 1.50


def test_unread_days_are_estimated_from_the_usage_factor():
    # (200 kWh read + 20 days x 3650 / 365) x 0.10
    expect(accrual(house, "ROI_DUOS"), accrued_amount="40.00", basis="estimated", is_estimated=True)


def test_market_is_estimated_until_its_statement_comes():
    expect(accrual(shop, "SEM", first=True, basis="estimated"), accrued_amount="24.00")  # 0.24 MWh x 100
    assert not shop.rows("accruals", scheme="SEM", participant=shop.participant, basis="estimated")


def test_days_without_a_price_are_incomplete_and_not_free():
    # Only Monday has prices, and Tuesday's 0.48 MWh must not vanish.
    expect(accrual(shop, "SEM"), basis="incomplete", accrued_amount=None)
    expect(accrual(shop, "SEM", "estimates"), shadow_quantity="0.48", lacking="a price or a position")


def test_frozen_report_stays_and_again_adds_a_version(closed):
    assert "Kept version 1" in closed[0]
    assert "Froze version 2" in closed[1]
    frozen = "monthly_report_accruals"
    expect(accrual(shop, "ROI_DUOS", frozen, version=1), accrued_amount="75.00", is_latest=False)
    expect(accrual(shop, "ROI_DUOS", frozen, version=2), accrued_amount="49.50", is_latest=True)


def test_report_holds_the_invoices_that_cover_its_month():
    expect(shop.only("monthly_report_invoices"), version=2, invoice_date=date(2023, 12, 1), invoiced_net="25.50")
    expect(shop.only("monthly_report_invoice_summary", charge="standing"), version=2, shadow_amount="1.50")
    expect(shop.only("monthly_report_invoice_positions"), version=2, stated_amount="28.05")  # 25.50 and 10% VAT
    week = shop.only("monthly_report_sem_invoice_variances", statement="initial")
    expect(week, version=2, statement_amount="24.00")  # 48 x 0.50


def test_month_is_requested_once_and_the_reports_moment_takes_it_in_but_not_the_bill(module_settings):
    known_at = shop.only("monthly_reports", version=1)["known_at"]
    with connect(module_settings) as connection:
        decisions = "select decided_at <= %s from ops.decisions where ops_table = 'estimate_requests'"
        assert connection.execute(decisions, [known_at]).fetchall() == [(True,)]
        later = connection.execute("select file_name from ops.files where counts_from > %s", [known_at]).fetchall()
    assert sorted(later) == sorted([(shop.sheet,), ("sem_statements.csv",)])


@pytest.mark.parametrize("change", ["delete from ops.monthly_report_rows", "update ops.monthly_reports set note = ''"])
def test_frozen_rows_cannot_be_changed(module_settings, change):
    with connect(module_settings) as connection, pytest.raises(psycopg.Error, match="never changes"):
        connection.execute(change)


def test_month_must_have_ended_and_have_a_meter_point(module_settings):
    assert not request_estimates(module_settings, "analyst", date(2001, 1, 1))
    with pytest.raises(UsageError, match="2999-01 has not ended"):
        request_estimates(module_settings, "analyst", date(2999, 1, 1))


def test_mic_far_above_the_peak_saves_capacity():
    row = roomy.only("mic_reviews", mprn=roomy.mprn)
    expect(row, finding="mic_too_high", peak_kva="50", suggested_mic_kva="53", data_day_count=3)  # 40 kW, 30 kVAr
    expect(row, yearly_saving_amount="1128.00")  # (100 - 53) x 2 x 12


def test_mic_below_the_peak_saves_the_surcharge_and_costs_capacity():
    row = tight.only("mic_reviews", mprn=tight.mprn)
    expect(row, finding="mic_too_low", capacity_saving_amount="-312.00")  # (40 - 53) x 2 x 12
    expect(row, surcharge_saving_amount="600.00", yearly_saving_amount="288.00")  # (0 + 10) / 2 x 2 x 5 x 12


def test_a_site_with_no_capacity_charge_has_no_mic_review():
    assert unrated.rows("mic_reviews", mprn=unrated.mprn) == []  # its peak and MIC are those of `roomy`


def test_rate_with_none_to_follow_is_an_alert_for_its_last_30_days():
    alert = shop.only("alerts", subject="ROI_DUOS to 2024-06-30")
    expect(alert, kind="rate_running_out", first_date=date(2024, 5, 31), last_date=date(2024, 6, 30))
    assert f"1 (standing {roomy.tariff})" in alert["message"]


def test_shipped_rates_alert_only_where_we_have_business():
    schemes = {row["subject"].split()[0] for row in shop.rows("alerts", kind="rate_running_out")}
    assert "ROI_DUOS" in schemes
    assert all(scheme.startswith("ROI_") for scheme in schemes)


def test_chosen_statement_replaces_the_usual_one(module_settings):
    expect(north.only("invoices", True, invoice_number="S1"), statement="initial")
    expect(north.only("invoices", invoice_number="S1"), statement="revision_1")
    with pytest.raises(UsageError, match='"final" is not a statement'):
        choose_statement(module_settings, "analyst", "S1", "final")


def test_statement_is_chosen_only_for_an_invoice_that_uses_one(module_settings):
    with pytest.raises(UsageError, match="no settled invoice 404"):
        choose_statement(module_settings, "analyst", "404", "initial")
    with pytest.raises(UsageError, match="ROI_DUOS, which is not priced at a statement"):
        choose_statement(module_settings, "analyst", shop.invoice(), "initial")


def test_diff_names_the_sheet_or_entry_of_an_added_line(module_settings):
    with connect(module_settings) as connection:
        connection.execute("create schema bare; create table bare.invoice_variances (like marts.invoice_variances)")
        connection.execute("create table bare.meter_points (like marts.meter_points)")
    changes = changed_lines(module_settings, "bare", "marts")
    sources = {shop.invoice(): shop.sheet, "S1": "entered_invoices.csv"}
    assert {change["invoice_number"] for change in changes} == sources.keys()
    assert all(sources[change["invoice_number"]] in change["file_names"] for change in changes)
