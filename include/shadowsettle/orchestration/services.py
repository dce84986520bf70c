"""Starts and stops the long-running Airflow of a home."""

import json
import socket
import time
from contextlib import closing
from dataclasses import dataclass
from datetime import UTC, datetime
from http.client import HTTPConnection, HTTPException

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


@dataclass(frozen=True)
class Access:
    address: str
    user: str
    password: str


def up(settings: Settings) -> Access:
    """Start Airflow unless it is running, and return once it is watching the inbox."""
    from shadowsettle.warehouse.connection import database_url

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
            return Access(f"http://{HOST}:{last_port}", USER, secret)
        processes.stop_all(settings)
        port = _free_port(last_port)
        port_file.write_text(str(port))
        try:
            _start(settings, port)
        except BaseException:
            processes.stop_all(settings)
            raise
    return Access(f"http://{HOST}:{port}", USER, secret)


def down(settings: Settings) -> None:
    """Stop this home's Airflow, if it runs."""
    if airflow_home(settings).exists():
        with processes.locked(settings):
            processes.stop_all(settings)


def _start(settings: Settings, port: int) -> None:
    environment = airflow_environment(settings, port)
    if processes.start(settings, "set-up", ["shadowsettle.orchestration.runner"], environment).wait():
        raise ShadowsettleError(f"Airflow could not set up its tables. {processes.log_ending(settings, 'set-up')}")
    started_at = datetime.now(UTC)
    children = {
        name: processes.start(settings, name, ["airflow", name, *options], environment)
        for name, options in SERVICES.items()
    }
    deadline = time.monotonic() + READY_WITHIN_SECONDS
    while awaited := _unready_service(settings, port, started_at):
        for name, child in children.items():
            if child.poll() is not None:
                raise ShadowsettleError(f"Airflow's {name} stopped. {processes.log_ending(settings, name)}")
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
    from shadowsettle.warehouse.connection import connect

    with connect(settings) as connection:
        broken = connection.execute(
            f"select filename, stacktrace from {SCHEMA}.import_error where timestamp >= %s", [started_at]
        ).fetchone()
        parsed = connection.execute(f"select relative_fileloc from {SCHEMA}.dag where not is_stale").fetchall()
    if broken:
        raise ShadowsettleError(f"Airflow cannot read the DAG in {broken[0]}:\n{broken[1]}")
    return {path.name for path in bundled.folder("dags").glob("*.py")} <= {name for (name,) in parsed}


def _free_port(preferred: int) -> int:
    """The port of last time, so that bookmarks work, or else one that the system picks."""
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((HOST, preferred))
        except OSError:
            probe.bind((HOST, 0))
        return int(probe.getsockname()[1])
