"""Times the desk's overview, findings and invoice pages over a great many invoice lines.

The lines are not loaded and priced. The demo is settled, and SQL then copies the rows of its biggest invoice within
marts.invoice_variances and marts.findings, under new accounts and line numbers. No other table grows.
"""

import argparse
import statistics
import time

import psycopg
from fastapi.testclient import TestClient
from harness import fresh_home, report

from shadowsettle.demo.files import write_files
from shadowsettle.desk.access import Visitor, airflow_visitor
from shadowsettle.desk.app import create_app
from shadowsettle.desk.pages.diagnostics import TABS
from shadowsettle.desk.visit import desk_settings
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

BIGGEST = "select invoice_id, line_count from marts.invoices order by line_count desc limit 1"
COPIES = """
    with originals as materialized (
        select line as whole, line.* from marts.{mart} as line where invoice_id = %(invoice_id)s
    )
    insert into marts.{mart}
    select copy.*
    from generate_series(1, %(copies)s) as number
    cross join originals as line
    cross join lateral jsonb_populate_record(line.whole, jsonb_build_object(
        '{key}', md5(line.{key}::text || number)::uuid,
        'line_id', md5(line.line_id::text || number)::uuid,
        'record_id', md5(line.record_id::text || number)::uuid,
        'line_number', line.line_number + number * 1000,
        'account', line.account || '-' || number
    )) as copy
"""
FINDING = """
    select finding_id, line_id, account from marts.findings
    where invoice_id = %s and kind = 'charge' and cause = 'quantity' and charge = 'energy'
    order by line_number
    limit 1
"""
CREDIT = "select credit_id from marts.credits order by left_amount, credit_id limit 1"
DAY = "select read_date, register, serial_number from marts.interval_days where mprn = %s limit 1"


def fill(connection: psycopg.Connection, count: int) -> None:
    [(invoice_id, line_count)] = connection.execute(BIGGEST)
    copies = {"invoice_id": invoice_id, "copies": count // line_count + 1}
    for mart, key in (("invoice_variances", "line_id"), ("findings", "finding_id")):
        connection.execute(COPIES.format(mart=mart, key=key), copies)
        connection.execute(f"analyze marts.{mart}")


def addresses(connection: psycopg.Connection) -> dict[str, str]:
    [(invoice_id, _)] = connection.execute(BIGGEST)
    [(finding_id, line_id, account)] = connection.execute(FINDING, [invoice_id])
    [(day, register, meter)] = connection.execute(DAY, [account])
    [(credit_id,)] = connection.execute(CREDIT)
    invoice = f"/invoices/{invoice_id}"
    return {
        "overview": "/",
        "findings": "/findings",
        "findings, filtered": "/findings?month=2026-10&scheme=ROI_DUOS&kind=charge&state=new&min_amount=100",
        "findings, one account": f"/findings?account={account}",
        "findings, page 200": "/findings?page=200",
        "one finding": f"/findings/{finding_id}",
        "credits": "/credits?show=all",
        "one credit": f"/credits/{credit_id}",
        "invoices": "/invoices",
        "summary": invoice,
        "an invoice's findings": f"{invoice}/findings",
        "accounts": f"{invoice}/accounts",
        "accounts, one charge": f"{invoice}/accounts?tariff=DG7&charge=capacity",
        "accounts, threshold": f"{invoice}/accounts?amount=100",
        "lines": f"{invoice}/lines",
        "lines, findings": f"{invoice}/lines?show=findings",
        "lines, unchecked": f"{invoice}/lines?show=unchecked",
        "lines, threshold": f"{invoice}/lines?percent=5",
        "lines, one account": f"{invoice}/lines?account={account}",
        "checks": f"{invoice}/checks",
        "backing sheet": f"{invoice}/sheet",
        "one line": f"/lines/{line_id}",
        "intervals": f"/lines/{line_id}/intervals?day={day}&register={register}&meter={meter}",
    } | {mart: f"/diagnostics/{mart}" for mart in TABS}


def time_pages(settings: Settings, pages: dict[str, str]) -> None:
    """The pages are served in this process, without Airflow and its login."""
    app = create_app()
    visitor = Visitor("benchmark", can_edit=True, form_token="", start_settle=lambda: None)
    app.dependency_overrides = {airflow_visitor: lambda: visitor, desk_settings: lambda: settings}
    client = TestClient(app)
    for name, address in pages.items():
        seconds = []
        for _ in range(3):
            start = time.perf_counter()
            client.get(address).raise_for_status()
            seconds.append(time.perf_counter() - start)
        print(f"{name:<24}median {statistics.median(seconds):.2f} s, slowest {max(seconds):.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lines", type=int, nargs="?", default=1_000_000, help="how many lines (default: %(default)s)")
    count = parser.parse_args().lines
    with fresh_home() as home:
        write_files(home.scratch / "files")
        home.run("run", home.scratch / "files")
        settings = Settings(home=home.path, database_url=None)
        with connect(settings) as connection:
            fill(connection, count)
            time_pages(settings, addresses(connection))
        lines = "select count(*) from marts.invoice_variances"
        differing = home.count(f"{lines} where cause <> 'match'")
        found = home.count("select count(*) from marts.findings")
        report({"lines": f"{home.count(lines):,}", "not a match": f"{differing:,}", "findings": f"{found:,}"})


if __name__ == "__main__":
    main()
