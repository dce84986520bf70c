"""`shadowsettle up`, files dropped in the inbox, and `shadowsettle down`, with a real scheduler."""

import csv
import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import closing, suppress
from http.client import HTTPConnection
from pathlib import Path

import psutil
import pytest

from shadowsettle.demo.files import write_files
from shadowsettle.settings import Settings
from shadowsettle.warehouse.connection import connect

PATIENCE_SECONDS = 400
IS_PUBLISHED = "select file_name, published_at is not null from ops.files left join ops.builds using (build_id)"


def call(settings, *words):
    command = [Path(sys.executable).with_name("shadowsettle"), *words]
    environment = os.environ | {"SHADOWSETTLE_HOME": str(settings.home)}
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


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


@pytest.fixture
def own_home(tmp_path):
    settings = Settings(home=tmp_path / "a home with spaces")
    yield settings
    call(settings, "down")


def test_dropped_files_reach_the_marts_and_a_half_written_one_waits(own_home, tmp_path):
    settings = own_home
    write_files(tmp_path / "files")
    files = sorted((tmp_path / "files").iterdir())
    bills = [path for path in files if path.name.lower().startswith("duos")]
    others = [path for path in files if path not in bills]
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

    with (settings.inbox / bills[0].name).open("wb", buffering=0) as upload:
        upload.write(bill[: len(bill) // 2])
        for path in others:
            shutil.copy(path, settings.inbox)
        assert wait_for_published(settings, [path.name for path in others]) == {path.name for path in others}
        assert [path.name for path in settings.inbox.iterdir()] == [bills[0].name]
        assert len(call(settings, "export", "invoices").splitlines()) == 1
        upload.write(bill[len(bill) // 2 :])

    wait_for_published(settings, [bills[0].name])
    (invoice,) = csv.DictReader(call(settings, "export", "invoices").splitlines())
    assert invoice["scheme"] == "ROI_DUOS"
    assert invoice["invoice_number"].encode() in bill
    assert not list(settings.inbox.iterdir())

    started = processes_in(settings.home)
    addresses = listening_addresses(started)
    assert ("127.0.0.1", int(access["Airflow"].rpartition(":")[2])) in addresses
    assert {host for host, _ in addresses} == {"127.0.0.1"}

    call(settings, "down")
    assert processes_in(settings.home) == []
