"""`shadowsettle up`, files dropped in the inbox, a backfill, and `shadowsettle down`, with a real scheduler."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
import time
from collections import Counter
from contextlib import closing, suppress
from http.client import HTTPConnection
from pathlib import Path

import psutil
import pytest

from desk.client import DeskClient
from shadowsettle.demo.files import write_files
from shadowsettle.demo.portfolio import Portfolio
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect, database_url
from shadowsettle.warehouse.database.installations import package_root, packaged_programs

PATIENCE_SECONDS = 400
CUSTOMER = re.compile(rb"made-up (customer|street)", re.IGNORECASE)
TYPED_FIRST = ("recipients.csv", "supplier_units.csv", "made_up_rates.csv")
IS_PUBLISHED = "select file_name, published_at is not null from ops.files left join ops.builds using (build_id)"


def call(settings, *words):
    command = [Path(sys.executable).with_name("shadowsettle"), *words]
    environment = os.environ | {"SHADOWSETTLE_HOME": str(settings.home)}
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def duos_invoices(settings):
    invoices = csv.DictReader(call(settings, "export", "invoices").splitlines())
    return sorted(invoice["invoice_number"] for invoice in invoices if invoice["scheme"] == "ROI_DUOS")


def processes_in(home):
    """Airflow and PostgreSQL both work in folders of the home."""
    found = []
    for process in psutil.process_iter():
        with suppress(psutil.Error):
            if Path(process.cwd()).is_relative_to(home):
                found.append(process)
    return found


def listening_addresses(processes):
    addresses = set()
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            addresses |= {tuple(link.laddr) for link in process.net_connections() if link.status == "LISTEN"}
    return addresses


def http_status(address, method, path, body=None):
    with closing(HTTPConnection(address.removeprefix("http://"))) as server:
        server.request(method, path, body and json.dumps(body), {"Content-Type": "application/json"})
        return server.getresponse().status


def post(access, path, body):
    def send(path, body, **headers):
        with closing(HTTPConnection(access["Airflow"].removeprefix("http://"))) as server:
            server.request("POST", path, json.dumps(body), {"Content-Type": "application/json", **headers})
            response = server.getresponse()
            answer = response.read()
        assert response.status < 300, answer
        return json.loads(answer)

    token = send("/auth/token", {"username": access["User"], "password": access["Password"]})["access_token"]
    return send(f"/api/v2/{path}", body, Authorization=f"Bearer {token}")


def wait_for_daily_runs(settings, run_type, count):
    query = "select state from airflow.dag_run where dag_id = 'daily' and run_type = %s"
    deadline = time.monotonic() + PATIENCE_SECONDS
    with connect(settings) as connection:
        while (states := [state for (state,) in connection.execute(query, [run_type])]) != ["success"] * count:
            assert "failed" not in states and time.monotonic() < deadline, f"See {settings.home}/airflow/logs"
            time.sleep(1)


def check_backfill(settings, access, mail_sink):
    """The hotel has no data for 24 October. That is an alert for the 25th, which the run of the 26th sends."""
    extra = json.dumps({"from_email": "alerts@example.test"})
    host, port = mail_sink.server_address
    server = {"connection_id": "smtp_default", "conn_type": "smtp", "host": host, "port": port, "extra": extra}
    post(access, "connections", server | dict(zip(("login", "password"), mail_sink.login, strict=True)))
    (settings.home / "shadowsettle.toml").write_text('alert_emails = "a@example.test, b@example.test"')
    marts = ("invoices", "invoice_variances", "interval_days")
    before = [call(settings, "export", mart) for mart in marts]

    days = {"from_date": "2026-10-25T00:00:00Z", "to_date": "2026-10-27T23:00:00Z"}
    post(access, "backfills", {"dag_id": "daily", "max_active_runs": 3, **days})
    wait_for_daily_runs(settings, "backfill", 3)
    post(access, "dags/daily/dagRuns", {"logical_date": "2026-10-26T12:00:00Z"})
    wait_for_daily_runs(settings, "manual", 1)

    assert [call(settings, "export", mart) for mart in marts] == before
    with connect(settings) as connection:
        (hotel,) = connection.execute(
            "select distinct mprn from marts.meter_points where site_name ~ 'Hotel'"
        ).fetchone()
        logged = connection.execute("select state, message from ops.process_log where message ~ '^2026.*interval data'")
        (first, alert), (second, same) = logged.fetchall()
        requested = connection.execute(
            """
            select settlement_date::text, count(*) from ops.net_demand_requests
            join marts.net_demand using (settlement_date)
            where statement = 'latest' and supplier_unit = 'SU_400901' and settlement_date < '2026-11-01'
            group by 1 order by 1
            """
        ).fetchall()
    assert requested == [("2026-10-24", 48), ("2026-10-25", 50), ("2026-10-26", 48)]  # the 25th ran twice
    assert (first, second, same) == ("logged", "emailed", alert)
    assert alert.startswith("2026-10-25: ") and f"for 2026-10-24: 1 ({hotel})" in alert
    (mail,) = [mail for mail in mail_sink.mails if mail["Subject"].endswith("for 2026-10-25")]
    assert mail["To"] == "a@example.test, b@example.test"
    assert hotel in mail.get_body().get_content()
    assert any(hotel in log.read_text() for log in (settings.home / "airflow/logs/dag_id=daily").rglob("*.log"))


def check_first_start(settings):
    """Airflow schedules the last close and the last cleaning at once. The close is held back."""
    with connect(settings) as connection:
        tasks = "select task_id, state from airflow.task_instance where task_id in ('freeze_report', 'remove_expired')"
        assert set(connection.execute(tasks)) == {("freeze_report", "skipped"), ("remove_expired", "success")}
        assert ("skipped",) in connection.execute("select state from ops.process_log where step = 'schedule'")
    assert list((settings.home / "airflow/logs").glob("scheduler.log.*"))


def wait_for_published(settings, names):
    """Wait until a published build has taken these files, and return the name of every file received."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    with connect(settings) as connection:
        while time.monotonic() < deadline:
            published = dict(connection.execute(IS_PUBLISHED).fetchall())
            if all(published.get(name) for name in names):
                return set(published)
            failed = connection.execute("select task_id from airflow.task_instance where state = 'failed'").fetchall()
            assert not failed, f"The logs are in {settings.home}/airflow/logs"
            time.sleep(1)
    pytest.fail(f"The files did not all reach the marts: {published}")


def check_bill_against_messages_alone(settings, paths, planted):
    """No meter point or meter is typed, so the businesses are strangers and every home comes from its messages."""
    for path in paths:
        shutil.copy(path, settings.inbox)
    assert wait_for_published(settings, [path.name for path in paths]) == {path.name for path in paths}
    homes = [site.mprn for site in Portfolio(1, 1) if not site.is_typed]
    query = "select account, charge, cause, variance from marts.invoice_variances where account = any(%s)"
    with connect(settings) as connection:
        lines = connection.execute(query, [homes]).fetchall()
    errors = [(error.account, error.charge, error.cause, error.variance) for error in planted if error.account in homes]
    assert {account for account, *_ in lines} == set(homes)
    assert Counter(line for line in lines if line[2:] != ("match", 0)) == Counter(errors)
    assert any(variance for *_, variance in errors)


def check_no_customer_is_named(settings):
    """The registrations name their customers. Only the archive, which keeps files as they came, may."""
    with connect(settings) as connection:
        home, file_id = connection.execute(
            """
            select mprn, file_id from marts.messages join ops.files using (file_name) where message_type = '105' limit 1
            """
        ).fetchone()
    desk = DeskClient(settings)
    pages = {
        path: desk.text(path) for path in (f"/meter-points/{home}", f"/files/{file_id}", "/messages", "/files/log")
    }
    pg_dump = packaged_programs(package_root()) / "pg_dump"
    dump = subprocess.run([pg_dump, database_url(settings)], capture_output=True, check=True).stdout
    logs = {path: path.read_bytes() for path in settings.home.rglob("*.log*")}
    assert home in pages[f"/files/{file_id}"] and home.encode() in dump and len(logs) > 10
    assert any(CUSTOMER.search(path.read_bytes()) for path in settings.archive.rglob("*") if path.is_file())
    searched = {"the dump": dump, **logs, **{path: text.encode() for path, text in pages.items()}}
    assert [place for place, content in searched.items() if CUSTOMER.search(content)] == []


@pytest.fixture
def own_home(tmp_path):
    settings = Settings(home=tmp_path / "a home with spaces")
    yield settings
    call(settings, "down")


def test_dropped_files_reach_the_marts_and_a_half_written_one_waits(own_home, tmp_path, mail_sink):
    settings = own_home
    planted = write_files(tmp_path / "files")
    files = sorted((tmp_path / "files").iterdir())
    bills = [path for path in files if path.name.lower().startswith("duos")]
    meter_data = [path for path in files if path.suffix == ".xml" or path.name.startswith("HDF")]
    of_homes = [path for path in meter_data if not path.name.startswith(("341", "59"))]
    first = [*of_homes, bills[1], *(path for path in files if path.name in TYPED_FIRST)]
    others = [path for path in files if path not in (*first, bills[0])]
    bill = bills[0].read_bytes()

    printed = call(settings, "up")
    access = dict(line.split(maxsplit=1) for line in printed.splitlines())
    assert access["Inbox"] == str(settings.inbox)
    records = {path: path.read_text() for path in (settings.home / "airflow").glob("*.process")}
    assert call(settings, "up") == printed
    assert records and all(path.read_text() == record for path, record in records.items())

    login = {"username": access["User"], "password": access["Password"]}
    assert http_status(access["Airflow"], "POST", "/auth/token", login) == 201
    assert http_status(access["Airflow"], "POST", "/auth/token", login | {"password": "admin"}) == 401
    assert http_status(access["Airflow"], "GET", "/api/v2/dags") == 401
    for name in ("keys.json", "passwords.json"):
        assert (settings.home / "airflow" / name).stat().st_mode & 0o777 == 0o600

    check_bill_against_messages_alone(settings, first, [each for each in planted if each.invoice_number == "770102"])

    with (settings.inbox / bills[0].name).open("wb", buffering=0) as upload:
        upload.write(bill[: len(bill) // 2])
        for path in others:
            shutil.copy(path, settings.inbox)
        received = wait_for_published(settings, [path.name for path in others])
        assert received == {path.name for path in (*first, *others)}
        assert [path.name for path in settings.inbox.iterdir()] == [bills[0].name]
        assert duos_invoices(settings) == ["770102"]
        upload.write(bill[len(bill) // 2 :])

    wait_for_published(settings, [bills[0].name])
    assert duos_invoices(settings) == ["770101", "770102"]
    assert not list(settings.inbox.iterdir())

    check_backfill(settings, access, mail_sink)
    check_first_start(settings)
    check_no_customer_is_named(settings)

    started = processes_in(settings.home)
    addresses = listening_addresses(started)
    assert ("127.0.0.1", int(access["Airflow"].rpartition(":")[2])) in addresses
    assert {host for host, _ in addresses} == {"127.0.0.1"}

    call(settings, "down")
    assert processes_in(settings.home) == []
