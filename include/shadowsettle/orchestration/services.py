"""Starts and stops the long-running Airflow of a home."""

import json
import socket
import time
from contextlib import closing
from dataclasses import dataclass
from datetime import UTC, datetime
from http.client import HTTPConnection, HTTPException
from urllib.parse import urlsplit

import psutil

from shadowsettle import bundled
from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.orchestration import processes
from shadowsettle.orchestration.environment import (
    HOST,
    SCHEMA,
    USER,
    airflow_environment,
    airflow_home,
    make_airflow_home,
    passwords,
)
from shadowsettle.orchestration.once import RUNNER
from shadowsettle.settings import Settings

# The log servers would listen on every interface. Without them, the API server reads the logs from disk.
SERVICES = {
    "api-server": [],
    "scheduler": ["--skip-serve-logs"],
    "dag-processor": [],
    "triggerer": ["--skip-serve-logs"],
}
READY_WITHIN_SECONDS = 300
_STARTED_WITH = "started-with.json"


@dataclass(frozen=True)
class Access:
    address: str
    user: str
    password: str  # blank once it has been changed in a team's logins, which keep only its hash


def up(settings: Settings) -> Access:
    """Start Airflow unless it is running, and return once it is watching the inbox."""
    from shadowsettle.warehouse.database.connection import database_url

    if settings.broker_url:
        raise UsageError("With broker_url set, Airflow runs as a cluster. Start its parts with: shadowsettle service")
    database_url(settings)
    make_airflow_home(settings)
    port_file = airflow_home(settings) / "port"
    with processes.locked(settings):
        secret = passwords(settings)[USER]
        last_port = int(port_file.read_text()) if port_file.exists() else 0
        alive = processes.running(settings)
        if RUNNER in alive:
            raise ShadowsettleError(f"Another command is running the DAGs in {settings.home}. Wait for it to end.")
        if SERVICES.keys() <= alive.keys():
            port = last_port
            _refuse_other_logins(settings)
            _wait_until_ready(settings, port)  # The `up` that started them may have been killed while it waited.
        else:
            processes.stop_all(settings)
            port = _port_for_proxy(settings) if settings.public_url else _free_port(last_port)
            port_file.write_text(str(port))
            try:
                _start(settings, port)
            except BaseException:
                processes.stop_all(settings)
                raise
    if settings.auth_manager == "fab":
        from shadowsettle.orchestration._fab_logins import is_admins_password

        secret = secret if is_admins_password(settings, secret) else ""
    return Access(settings.public_url or f"http://{HOST}:{port}", USER, secret)


def down(settings: Settings) -> None:
    """Stop this home's Airflow, if it runs."""
    if airflow_home(settings).exists():
        with processes.locked(settings):
            processes.stop_all(settings)


def _start(settings: Settings, port: int) -> None:
    environment = airflow_environment(settings, port)
    if processes.start(settings, "set-up", ["shadowsettle.orchestration.runner"], environment).wait():
        raise ShadowsettleError(f"Airflow could not set up its tables. {processes.log_ending(settings, 'set-up')}")
    (airflow_home(settings) / _STARTED_WITH).write_text(json.dumps([settings.auth_manager, settings.public_url]))
    for name, options in SERVICES.items():
        processes.start(settings, name, ["airflow", name, *options], environment)
    _wait_until_ready(settings, port)


def _refuse_other_logins(settings: Settings) -> None:
    """Refuses to go on if Airflow is running with another auth_manager or public_url than the settings give.

    Otherwise `up` would print an address and a login that the running Airflow does not have.
    """
    record = airflow_home(settings) / _STARTED_WITH
    started_with = json.loads(record.read_text()) if record.exists() else ["simple", None]
    if started_with != [settings.auth_manager, settings.public_url]:
        raise ShadowsettleError(
            "Airflow is running with another auth_manager or public_url. Stop it first with: shadowsettle down"
        )


def _living_services(settings: Settings) -> list[psutil.Process]:
    alive = processes.running(settings)
    for name in SERVICES:
        if name not in alive:
            raise ShadowsettleError(f"Airflow's {name} stopped. {processes.log_ending(settings, name)}")
    return [alive[name] for name in SERVICES]


def _wait_until_ready(settings: Settings, port: int) -> None:
    """Waits until every service is ready. Heartbeats and parsed DAGs left by an earlier start do not count."""
    started_at = datetime.fromtimestamp(min(process.create_time() for process in _living_services(settings)), UTC)
    deadline = time.monotonic() + READY_WITHIN_SECONDS
    while awaited := _unready_service(settings, port, started_at):
        _living_services(settings)
        if time.monotonic() > deadline:
            raise ShadowsettleError(f"Airflow's {awaited} did not get ready. {processes.log_ending(settings, awaited)}")
        time.sleep(0.5)


def _unready_service(settings: Settings, port: int, started_at: datetime) -> str | None:
    try:
        with closing(HTTPConnection(HOST, port, timeout=10)) as server:
            server.request("GET", "/api/v2/monitor/health")
            health = json.load(server.getresponse())
    except (OSError, HTTPException, ValueError):
        return "api-server"
    for name in ("scheduler", "dag_processor", "triggerer"):
        heartbeat = health.get(name, {}).get(f"latest_{name}_heartbeat")
        if not heartbeat or datetime.fromisoformat(heartbeat) < started_at:
            return name.replace("_", "-")
    return None if _are_dags_parsed(settings, started_at) else "dag-processor"


def _are_dags_parsed(settings: Settings, started_at: datetime) -> bool:
    from shadowsettle.warehouse.database.connection import connect

    with connect(settings) as connection:
        broken = connection.execute(
            f"select filename, stacktrace from {SCHEMA}.import_error where timestamp >= %s", [started_at]
        ).fetchone()
        parsed = connection.execute(
            f"select relative_fileloc from {SCHEMA}.dag where not is_stale and last_parsed_time >= %s", [started_at]
        ).fetchall()
    if broken:
        raise ShadowsettleError(f"Airflow cannot read the DAG in {broken[0]}:\n{broken[1]}")
    return {path.name for path in bundled.folder("dags").glob("*.py")} <= {name for (name,) in parsed}


def _port_for_proxy(settings: Settings) -> int:
    """Gives the port of `airflow_url`, or fails if it is taken, since the proxy knows no other."""
    port = urlsplit(settings.airflow_url).port or 0
    if _free_port(port) != port:
        raise ShadowsettleError(f"Port {port} is taken. Give airflow_url another, and point the proxy at that.")
    return port


def _free_port(preferred: int) -> int:
    """Gives the preferred port if it is free, so that bookmarks keep working, or else one that the system picks."""
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((HOST, preferred))
        except OSError:
            probe.bind((HOST, 0))
        return int(probe.getsockname()[1])
