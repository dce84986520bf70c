"""A company's own server, reached in any way that libpq allows, from a shell that has its own dbt."""

import os
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from urllib.parse import quote, urlencode

import psycopg
import pytest
from psycopg.conninfo import conninfo_to_dict

from shadowsettle.errors import ShadowsettleError
from shadowsettle.landing.suites import Check
from shadowsettle.landing.validation import unexpected_rows
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.builds.model_run import run_models
from shadowsettle.warehouse.database.connection import connect
from warehouse.small_project import run, with_small_project

SESSION = "current_setting('work_mem') || ' ' || date '2024-01-02'::text"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("project")


@pytest.fixture
def small(settings, folder):
    return with_small_project(settings, folder)


def at(settings, **parameters):
    return settings.model_copy(update={"database_url": f"postgresql://?{urlencode(parameters, quote_via=quote)}"})


def test_a_server_that_is_too_old_is_refused(settings, monkeypatch):
    monkeypatch.setattr("shadowsettle.warehouse.database._server.OLDEST_VERSION", 99)
    with pytest.raises(ShadowsettleError, match=r"is PostgreSQL 18, and shadowsettle needs 99 or later"):
        connect(settings)


def test_the_users_dbt_variables_reach_only_their_own_models(small, monkeypatch):
    model = small.dbt_project_dir / "models/staging/flags.sql"
    model.write_text(model.read_text().replace("count(*)", "count(*) + {{ env_var('DBT_EXTRA') }}"))
    theirs = {"FULL_REFRESH": "true", "ENGINE_EMPTY": "true", "TARGET": "prod", "PROFILE": "theirs", "EXTRA": "3"}
    for name, value in theirs.items():
        monkeypatch.setenv(f"DBT_{name}", value)
    settle(small)
    history = "select tableoid, amount from intermediate.history"
    [(table, _)] = run(small, history)
    run_models(small, "marts", ["review_flags"])
    assert run(small, history) == [(table, 7 + 3)]
    assert os.environ["DBT_FULL_REFRESH"] == "true"


def test_work_schemas_that_an_earlier_release_may_have_spoilt_are_made_again(small, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr("shadowsettle.warehouse.project.dbt._WORK_VERSION", 1)
        settle(small)
    run(small, "drop view staging.flags; delete from intermediate.history")
    assert settle(small).is_full
    assert run(small, "table intermediate.history") == [(7,)]


@pytest.mark.parametrize("way", ["variables", "files", "two hosts"])
def test_dbt_gets_the_whole_connection(small, way, monkeypatch, tmp_path):
    server = conninfo_to_dict(small.database_url) | {"options": "-c work_mem=5123kB"}
    run(small, f"alter database {server['dbname']} set datestyle = 'German'")
    if way == "variables":
        for name, value in server.items():
            monkeypatch.setenv("PG" + name.upper().replace("DBNAME", "DATABASE"), value)
        small = at(small)
    elif way == "files":
        (tmp_path / "passwords").touch(mode=0o600)
        (tmp_path / "passwords").write_text(f"*:*:*:*:{server.pop('password')}\n")
        (tmp_path / "services").write_text("[bills]\n" + "".join(f"{key}={value}\n" for key, value in server.items()))
        monkeypatch.setenv("PGSERVICEFILE", str(tmp_path / "services"))
        small = at(small, service="bills", passfile=tmp_path / "passwords")
    else:
        port = server.get("port", "5432")
        small = at(small, **server | {"host": f"{tmp_path},{server['host']}", "port": f"{port},{port}"})
    (small.dbt_project_dir / "tests").mkdir(exist_ok=True)
    (small.dbt_project_dir / "tests/session.sql").write_text(f"select 1 where {SESSION} <> '5123kB 2024-01-02'")
    try:
        settle(small)
    finally:
        shutil.rmtree(small.dbt_project_dir / "tests")
    assert run(small, f"select amount, {SESSION} from marts.totals") == [(7, "5123kB 2024-01-02")]


def test_the_gates_keep_the_urls_options_and_read_iso_dates(settings, monkeypatch):
    url = at(settings, **conninfo_to_dict(settings.database_url), options="-c work_mem=5123kB").database_url
    monkeypatch.setenv("PGDATESTYLE", "German")
    query = f"select 1 as file_id, 1 as line_number, {SESSION} as detail"
    check = Check("session", "hold", "session", "Shows the session.", "meter_points", "mprn", "true", query)
    assert [row["detail"] for row in unexpected_rows(url, [check], [1])[check]] == ["5123kB 2024-01-02"]


@contextmanager
def behind_pgbouncer(settings, folder, mode, round_robin=0):
    program = shutil.which("pgbouncer", path=f"{os.environ['PATH']}:/usr/sbin")
    if not program:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("This test needs pgbouncer.")
    server = conninfo_to_dict(settings.database_url)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    (folder / "pgbouncer.ini").write_text(
        f"[databases]\n{server['dbname']} = {' '.join(f'{key}={value}' for key, value in server.items())}\n"
        f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\nauth_type = any\n"
        f"pool_mode = {mode}\nserver_round_robin = {round_robin}\n"
    )
    pooled = at(settings, host="127.0.0.1", port=port, user=server["user"], dbname=server["dbname"])
    as_user = ["--user", "nobody"] if os.geteuid() == 0 else []
    with subprocess.Popen([program, "--quiet", *as_user, folder / "pgbouncer.ini"]) as process:
        try:
            for _ in range(100):
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.05)
            yield pooled
        finally:
            process.kill()


@pytest.mark.parametrize(("mode", "round_robin"), [("transaction", 0), ("transaction", 1), ("statement", 0)])
def test_a_pooler_that_shares_sessions_is_refused(settings, tmp_path, mode, round_robin):
    with behind_pgbouncer(settings, tmp_path, mode, round_robin) as pooled:
        with psycopg.connect(pooled.database_url) as one, psycopg.connect(pooled.database_url) as other:
            if mode == "transaction":  # Leaves the pool with more than one session.
                one.execute("select"), other.execute("select")
        with pytest.raises(ShadowsettleError, match="connection pooler"):
            connect(pooled)


def test_a_pooler_that_gives_each_client_a_session_keeps_the_lock(settings, tmp_path):
    with behind_pgbouncer(settings, tmp_path, "session") as pooled, connect(pooled) as one, connect(pooled) as other:
        got = [each.execute("select pg_try_advisory_lock(1)").fetchone() for each in (one, other)]
    assert got == [(True,), (False,)]
