"""Raising and following disputes, and the reports, on the demo. tests/rules/test_recovery.py has the money."""

import csv
import io
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import psycopg
import pytest
from python_calamine import CalamineWorkbook
from typer.testing import CliRunner

from desk.client import DeskClient
from shadowsettle.cli import app
from shadowsettle.disputes.record import raise_dispute
from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.results.export import export_mart

UNDISPUTED = """
    select line_id::text, variance from invoice_variances
    where scheme = %s and cause not in ('match', 'passed_through') and variance <> 0 and charge <> 'vat'
        and not is_cancelled and line_id not in (select line_id from dispute_items where line_id is not null)
    order by variance desc
"""


@pytest.fixture
def query(desk_settings):
    with connect(desk_settings) as connection:
        connection.execute("set search_path = marts")
        yield lambda text, *parameters: connection.execute(text, parameters).fetchall()


@pytest.fixture
def report(desk_settings, monkeypatch, tmp_path):
    monkeypatch.setenv("SHADOWSETTLE_HOME", str(desk_settings.home))
    monkeypatch.setenv("SHADOWSETTLE_DATABASE_URL", desk_settings.database_url)
    return lambda *words: CliRunner().invoke(app, ["report", *words, "--to", str(tmp_path)], catch_exceptions=False)


def sheet(content, name):
    return CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_name(name).to_python()


def raised(desk, **fields):
    response = desk.post("/disputes", **fields)
    assert response.status_code == 200, response.text
    return response.url.path.removeprefix("/desk")


def refusal(desk, path="/disputes", **fields):
    response = desk.post(path, **fields)
    assert response.status_code == 400
    return response.text


def test_a_dispute_is_raised_followed_and_downloaded(desk, query):
    line_id, variance = query(UNDISPUTED, "ROI_DUOS")[0]
    path = raised(desk, line_id=line_id, note="<b>Rang</b> them")
    DeskClient(desk.settings, "manager").post(f"{path}/events", event="sent")
    text = desk.text(path)
    assert f"€{variance:,.2f}" in text
    assert "analyst open <b>Rang</b> them" in text
    assert "manager sent" in text
    number = path.rpartition("/")[2]
    assert f"Dispute {number} sent" in desk.text("/disputes", status="sent")
    assert f"Dispute {number} " not in desk.text("/disputes", status="open")
    assert query("select actor, state from ops.process_log order by log_id desc limit 1") == [("manager", "sent")]
    assert not desk.settles_asked

    content = desk.get(f"{path}/dispute.xlsx").content
    headings, first, *_ = sheet(content, "Items")
    assert first[headings.index("Disputed")] == float(variance)
    assert any(line.startswith("Result: overcharged by") for (line,) in sheet(content, "Working"))


def test_a_line_is_in_one_live_dispute_until_that_is_refused(desk, query):
    line_id, _ = query(UNDISPUTED, "ROI_DUOS")[0]
    path = raised(desk, line_id=line_id)
    assert "is already in dispute" in refusal(desk, line_id=line_id)
    desk.post(f"{path}/events", event="refused")
    assert raised(desk, line_id=line_id) != path
    assert "is refused" in refusal(desk, f"{path}/events", event="open")
    assert "is refused" in refusal(desk, f"{path}/events", event="recovered")
    assert "note is empty" in refusal(desk, f"{path}/events", event="note", note=" ")


def test_two_people_at_once_raise_one_dispute(desk, query):
    ((line_id,),) = query("select %s::uuid", query(UNDISPUTED, "ROI_DUOS")[0][0])
    with ThreadPoolExecutor() as pool:
        tries = [pool.submit(raise_dispute, desk.settings, name, line_ids=[line_id]) for name in ("one", "other")]
    assert {type(each.exception()) for each in tries} == {type(None), UsageError}


def test_what_cannot_be_disputed_is_refused_and_leaves_nothing(desk, query):
    before = query("select count(*) from ops.disputes")
    ((right,),) = query(
        "select line_id::text from invoice_variances where cause = 'match' and not is_cancelled limit 1"
    )
    assert "has no variance" in refusal(desk, line_id=right)
    assert "Choose at least one" in refusal(desk)
    assert "not in the marts" in refusal(desk, line_id="0" * 32)
    assert "is not a half-hour" in refusal(desk, half_hour="noon")
    mixed = [query(UNDISPUTED, scheme)[0][0] for scheme in ("ROI_DUOS", "NI_DUOS")]
    assert "one scheme, sender and currency" in refusal(desk, line_id=mixed)
    assert query("select count(*) from ops.disputes") == before
    assert desk.get("/disputes/999").status_code == 404


def test_a_half_hour_is_disputed_on_the_statement_that_stands(desk, query):
    worst = """
        select concat_ws('|', supplier_unit, statement, component, settlement_date, period), -internal_difference
        from sem_variances where statement = %s and currency = 'EUR' order by internal_difference limit 1
    """
    assert "billed anew on initial" in refusal(desk, half_hour=query(worst, "indicative")[0][0])
    ((key, overcharge),) = query(worst, "initial")
    assert f"overcharged by €{overcharge:,.2f}, at our own volume" in desk.text(raised(desk, half_hour=key))


@pytest.mark.parametrize("table", ["disputes", "dispute_items", "dispute_baselines", "dispute_events"])
def test_the_record_cannot_be_changed(query, table):
    with pytest.raises(psycopg.errors.RaiseException, match="only ever added to"):
        query(f"delete from ops.{table}")


def test_an_export_guards_text_and_leaves_numbers(desk, query):
    path = raised(desk, line_id=query(UNDISPUTED, "GB_CM")[0][0])
    for note in ("=1+1", "@home", "-2+3", "+A1", "-1.50", "a=b"):
        desk.post(f"{path}/events", event="note", note=note)
    export_mart(desk.settings, "dispute_events", output := io.BytesIO())
    notes = [row["note"] for row in csv.DictReader(io.StringIO(output.getvalue().decode())) if row["event"] == "note"]
    assert notes == ["'=1+1", "'@home", "'-2+3", "'+A1", "-1.50", "a=b"]


def test_every_invoice_has_both_reports(desk, query):
    for invoice_id, number, net in query("select invoice_id, invoice_number, invoiced_net from invoices"):
        facts = dict(sheet(desk.get(f"/invoices/{invoice_id}/report.xlsx").content, "Summary"))
        assert facts["Invoiced net"] == ("\N{EN DASH}" if net is None else float(net))
        assert f"<h1>Invoice {number}</h1>" in desk.get(f"/invoices/{invoice_id}/report.html").text


def test_the_command_writes_both_files(report, tmp_path):
    stem = tmp_path / "invoice-ROI_PSO-PSO-2610"
    assert report("PSO-2610").output.split() == [f"{stem}.xlsx", f"{stem}.html"]
    assert "Result: overcharged by" in stem.with_suffix(".html").read_text()
    with pytest.raises(ShadowsettleError, match='No invoice "nothing"'):
        report("nothing")
    with pytest.raises(ShadowsettleError, match="is about 1999-01"):
        report("--month", "1999-01")
    with pytest.raises(UsageError):
        report()


def test_a_month_is_its_frozen_report_once_it_has_one(report, query, tmp_path):
    def written(name):
        report("--month", "2026-10")
        return sheet((tmp_path / "month-2026-10.xlsx").read_bytes(), name)

    assert dict(written("Summary"))["State"].startswith("Not frozen")
    assert "PSO-2610" in [row[1] for row in written("Invoices")]
    frozen = """
        with report as (
            insert into ops.monthly_reports (month_start, version, frozen_by, build_id, known_at)
            select %s, 1, 'manager', max(build_id), now() from ops.builds returning report_id
        )
        insert into ops.monthly_report_rows
        select report_id, 'invoices', '{"invoice_number": "AS-FROZEN"}' from report returning report_id
    """
    query(frozen, date(2026, 10, 1))
    assert dict(written("Summary"))["Frozen by"] == "manager"
    assert [row[1] for row in written("Invoices")] == ["Invoice", "AS-FROZEN"]
