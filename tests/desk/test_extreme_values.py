"""Whatever is accepted builds, exports and shows. SHADOWSETTLE_TEST_SEED tries other values."""

import io
import os
from contextlib import suppress
from datetime import date
from decimal import Decimal
from random import Random

import pytest
from rich.console import Console

from desk.extremes import LARGEST, extreme_copy, noise, one_of_each_kind
from shadowsettle import _limits, decisions
from shadowsettle.decisions.record import record_decision
from shadowsettle.demo.files import write_files
from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.landing.steps import land, release
from shadowsettle.reports.explain import explain
from shadowsettle.reports.summary import print_summary
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.results.export import export_mart

SEED = int(os.environ.get("SHADOWSETTLE_TEST_SEED", "1"))
COPIES = 8
PROFILED, OVERRIDDEN_LONG_AGO = "10000000037", "10000000038"
OPEN_ENDED = {
    "rates": ("scheme,tariff,charge,timeslot,rate,per", "ROI_DUOS,DG{n},standing,,10,year"),
    "meter_points": (
        "mprn,jurisdiction,supplier_unit,status,metering,duos_tariff,load_profile,loss_factor_code",
        "1999999999{n},ROI,SU_400901,active,period,DG1,01,LV",
    ),
    "meters": ("mprn,serial_number,metering", "1999999999{n},7,period"),
    "recipients": ("recipient_id,participant,jurisdiction", "R{n},PT_400900,ROI"),
    "loss_factors": ("jurisdiction,loss_factor_code,timeslot,factor", "ROI,L{n},,1.05"),
}
OPEN_ENDS = ["1900-01-01,9999-12-31", "0001-01-01,2099-12-31", "2199-12-31,9999-12-30"]
HELD_ONLY_FOR_TOTALS = """
    select file_id from ops.files inner join ops.gate_results using (file_id)
    where state = 'held' and not is_passed
    group by file_id having bool_and(gate <> 'plausible_dates')
"""


def ask(settings, query, *values):
    with connect(settings) as connection:
        return connection.execute(query, values or None).fetchall()


@pytest.fixture(scope="module")
def built(desk_settings, tmp_path_factory):
    random, demo, folder = Random(SEED), tmp_path_factory.mktemp("demo"), tmp_path_factory.mktemp("extreme")
    write_files(demo, scale=1, seed=7)
    for name, text in one_of_each_kind(demo).items():
        for number in range(COPIES):
            (folder / f"extreme{'abcdefghijklmnopqrstuvwxyz'[number]}_{name}").write_text(
                extreme_copy(random, name, text, number), encoding="utf-8"
            )
    for table, (heading, row) in OPEN_ENDED.items():
        rows = [f"{row.format(n=number)},{ends}" for number, ends in enumerate(OPEN_ENDS, 1)]
        (folder / f"open_{table}.csv").write_text("\n".join([f"{heading},valid_from,valid_to", *rows]))
    land(desk_settings, [folder])
    for (file_id,) in ask(desk_settings, HELD_ONLY_FOR_TOTALS):
        release(desk_settings, file_id, "analyst")
    decide(desk_settings, random)
    settle(desk_settings)
    # The demo itself has no exception to ignore.
    for (mprn,) in ask(desk_settings, "select mprn from marts.message_exceptions order by length(mprn) desc limit 1"):
        decisions.ignore_exceptions(desk_settings, "analyst", mprn, note=noise(random, _limits.NOTE_CHARACTERS))
    return desk_settings


def decide(settings, random):
    note = noise(random, _limits.NOTE_CHARACTERS)
    for factor, first, last in [
        (LARGEST, date.min, date.max),
        (f"1e-{_limits.DECIMAL_PLACES}", date(1900, 1, 1), date(2026, 10, 10)),
        ("0", date(_limits.LAST_YEAR, 12, 31), None),
    ]:
        decisions.override_usage_factor(settings, "analyst", PROFILED, "24H", Decimal(factor), first, last, note=note)
    for day in (date(_limits.FIRST_YEAR, 1, 1), date(_limits.LAST_YEAR, 12, 31)):
        decisions.request_net_demand(settings, "analyst", day)
    decisions.request_estimates(settings, "analyst", date(_limits.FIRST_YEAR, 1, 1))
    at_a_statement = "select min(invoice_number) from intermediate.int_invoices where statement is not null"
    [(number,)] = ask(settings, f"{at_a_statement} and origin <> 'estimate'")
    decisions.choose_statement(settings, "analyst", number, "revision_999", note=note)
    [half_hour] = ask(
        settings, "select supplier_unit, statement, settlement_date, period from marts.net_demand limit 1"
    )
    decisions.review_volume(settings, "analyst", *half_hour, "interval", note=note)
    with connect(settings) as connection:  # as a release without limits stored it
        decision_id = record_decision(connection, "analyst", "usage_factor_overrides", "overridden", "Stored.", None)
        connection.execute(
            "insert into ops.usage_factor_overrides values (%s, %s, '24H', '2026-10-01', null, 1e300)",
            [decision_id, OVERRIDDEN_LONG_AGO],
        )


def test_files_are_loaded_held_or_rejected_with_a_cause(built):
    files = ask(built, "select state, file_name, reason from ops.files where file_name like 'extreme%'")
    assert {"loaded", "held", "rejected"} <= {state for state, _, _ in files}
    for state, name, reason in files:
        assert state != "pending"
        if state in ("held", "rejected"):
            assert reason.startswith(name)
            assert "the reader failed" not in reason
            assert "cannot be stored" not in reason


def test_open_ends_and_old_starts_load_whole(built):
    query = """
        select state, exists (select from ops.reference_faults where file_id = files.file_id)
        from ops.files where file_name like 'open%'
    """
    assert ask(built, query) == [("loaded", False)] * len(OPEN_ENDED)


def test_every_mart_exports(built):
    marts = ask(built, "select table_name from information_schema.tables where table_schema = 'marts'")
    exported = {mart: io.BytesIO() for (mart,) in marts}
    for mart, output in exported.items():
        export_mart(built, mart, output)
    assert LARGEST.encode() in exported["usage_factors"].getvalue()


def test_reports_and_pages_show_it_all(built, desk):
    print_summary(built, Console(file=io.StringIO()))
    paths = ["/", "/invoices", "/files", "/files/log", "/messages", "/sem", "/net-demand", "/net-demand/faults"]
    paths += ["/diagnostics", "/meter-points", "/portfolio-differences", "/reference"]
    for page in ("/findings", "/credits?show=all"):
        links = desk.page(page).xpath(".//td/a/@href")
        paths += [page, *(link.removeprefix("/desk") for link in links[:5])]
    for page in ("/diagnostics", "/reference", "/net-demand"):
        links = desk.page(page).xpath(".//a/@href")
        paths += [link.removeprefix("/desk") for link in links if link.startswith(f"/desk{page}")][:30]
    for mprn in (PROFILED, OVERRIDDEN_LONG_AGO, "19999999991", "19999999992", "19999999993"):
        paths += [f"/meter-points/{mprn}?show={show}" for show in ("bills", "reads", "factors")]
    for invoice_id, number in ask(built, "select invoice_id, invoice_number from marts.invoices"):
        paths += [f"/invoices/{invoice_id}{part}" for part in ("", "/lines", "/report.html")]
        with suppress(UsageError):  # Two schemes may have one number.
            assert explain(built, number)
    largest = "select line_id from marts.invoice_variances order by abs(variance) desc nulls last limit 10"
    paths += [f"/lines/{line_id}" for (line_id,) in ask(built, largest)]
    assert {path: status for path in paths if (status := desk.get(path).status_code) != 200} == {}


@pytest.mark.parametrize(
    ("field", "value", "words"),
    [
        ("usage_factor_kwh", "1e300", "the limit is 18 digits"),
        ("usage_factor_kwh", "1e-300", "the limit is 40 decimal places"),
        ("valid_from", "2205-01-01", "the limit is the year 2199"),
        ("note", "x" * 10_001, "has 10,001 characters, and the limit is 10,000"),
    ],
    ids=["large", "fine", "late", "long"],
)
def test_form_refuses_a_value_past_its_limit(desk, field, value, words):
    fields = {"timeslot": "24H", "usage_factor_kwh": "1", "valid_from": "2026-10-01", field: value}
    response = desk.post(f"/meter-points/{PROFILED}/usage-factors", **fields)
    assert response.status_code == 400
    assert words in response.text


def test_factor_stored_before_there_were_limits_shows_and_can_be_undone(built, desk):
    path = f"/meter-points/{OVERRIDDEN_LONG_AGO}"
    assert "1" + ",000" * 100 in desk.text(path, show="factors")
    response = desk.post(f"{path}/usage-factors", timeslot="24H", valid_from="2026-10-01", undo="true")
    assert response.status_code == 200
    assert ask(built, "select usage_factor_kwh from ops.usage_factor_overrides order by decision_id")[-1] == (None,)


def test_failed_build_names_the_file_that_was_loaded_before_there_were_limits(built, tmp_path, monkeypatch):
    number = noise(Random(SEED), 3000)
    (tmp_path / "long.csv").write_text(
        f"1,{number},DSO,S90,20261106093000,1.00\n"
        f"2,{number},1,10000000001,,1S,DG1,20261001,20261002,,,,,1,1.00,0,,,,,,,1.00,1.00\n3,1\n",
        encoding="utf-8",
    )
    with monkeypatch.context() as patch:
        patch.setattr(_limits, "IDENTIFIER_CHARACTERS", 3000)
        [file_id] = land(built, [tmp_path / "long.csv"])
    with pytest.raises(ShadowsettleError) as failure:
        settle(built)
    assert f"file {file_id}, long.csv, line 1, invoice_number: " in str(failure.value)
    assert str(failure.value).endswith(f"shadowsettle withdraw {file_id}")
