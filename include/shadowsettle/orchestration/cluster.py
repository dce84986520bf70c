"""Runs one of Airflow's components in the foreground, for a cluster whose tasks go to Celery workers."""

import os
import socket
import subprocess
import sys
from enum import StrEnum
from importlib.util import find_spec
from typing import NoReturn
from urllib.parse import urlsplit

from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.orchestration import processes
from shadowsettle.orchestration.environment import airflow_environment, airflow_home, make_airflow_home, passwords
from shadowsettle.orchestration.services import SERVICES
from shadowsettle.settings import Settings

MOST_TASKS = 256
# A dead worker's session holds its file or the build's lock. Left to itself, PostgreSQL would not notice while a
# statement runs, nor for two hours when the whole machine has gone.
NOTICE_DEAD_CLIENTS = (
    "-c client_connection_check_interval=2s "
    "-c tcp_keepalives_idle=30 -c tcp_keepalives_interval=10 -c tcp_keepalives_count=3"
)


class Service(StrEnum):
    SET_UP = "set-up"
    API_SERVER = "api-server"
    SCHEDULER = "scheduler"
    DAG_PROCESSOR = "dag-processor"
    TRIGGERER = "triggerer"
    WORKER = "worker"


def require_cluster(settings: Settings) -> None:
    if missing := [name for name in ("broker_url", "database_url") if getattr(settings, name) is None]:
        raise UsageError(f"A service needs {' and '.join(missing)} in the settings. For one machine: shadowsettle up")
    if find_spec("celery") is None:
        raise ShadowsettleError("Celery is not installed. Install shadowsettle with its extra: shadowsettle[celery]")


def set_up(settings: Settings) -> None:
    """Make or upgrade the tables, and make the keys and passwords that every service reads from the home."""
    make_airflow_home(settings)
    with processes.locked(settings):
        _refuse_beside_up(settings)
        passwords(settings)
        command = [sys.executable, "-P", "-m", "shadowsettle.orchestration.runner"]
        if subprocess.run(command, env=_environment(settings), cwd=airflow_home(settings)).returncode:
            raise ShadowsettleError("Airflow could not set up its tables. Its output is above.")


def become(settings: Settings, service: Service, host: str) -> NoReturn:
    """Replace this process with the service, so that signals and the exit status are the service's own."""
    if not (airflow_home(settings) / "keys.json").exists():
        raise UsageError(
            f"{settings.home} is not set up. Give every service the same home, "
            "and first run: shadowsettle service set-up"
        )
    _refuse_beside_up(settings)
    if service is Service.WORKER:
        name = f"worker-{os.getpid()}@{socket.gethostname()}"
        arguments = ["celery", "worker", "--skip-serve-logs", "--without-gossip", "--without-mingle", "-H", name]
    else:
        arguments = [service.value, *SERVICES[service]]
    environment = _environment(settings) | {"AIRFLOW__API__HOST": host}
    os.chdir(airflow_home(settings))
    os.execve(sys.executable, [sys.executable, "-P", "-m", "airflow", *arguments], environment)


def _refuse_beside_up(settings: Settings) -> None:
    if processes.running(settings):
        raise ShadowsettleError(f"Airflow is running in {settings.home}. Stop it first with: shadowsettle down")


def _environment(settings: Settings) -> dict[str, str]:
    environment = airflow_environment(settings)
    api = urlsplit(settings.airflow_url)
    options = {
        "api__port": api.port,
        "celery__broker_url": settings.broker_url,
        "celery__operation_timeout": 30,  # one second is too little beside a build
        "celery__sync_parallelism": 1,
        "celery__worker_concurrency": settings.workers,
        # Airflow retries a dead worker's task. Redis must not hand out one that is only slow.
        "celery_broker_transport_options__visibility_timeout": 24 * 3600,
        "core__execution_api_server_url": f"http://{api.netloc}/execution/",
        "core__executor": "CeleryExecutor",
        "core__max_active_tasks_per_dag": MOST_TASKS,
        "core__parallelism": MOST_TASKS,
        "scheduler__task_instance_heartbeat_timeout_detection_interval": 5,
    }
    no_proxy = f"{environment['no_proxy']},{api.hostname}"
    return {
        **environment,
        **{f"AIRFLOW__{name.upper()}": str(value) for name, value in options.items()},
        "PGOPTIONS": f"{NOTICE_DEAD_CLIENTS} {os.environ.get('PGOPTIONS', '')}".strip(),
        "NO_PROXY": no_proxy,
        "no_proxy": no_proxy,
    }
