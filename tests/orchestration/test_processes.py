"""`down` ends what `up` started, and nothing else. `up` takes no other port than a proxy was given."""

import json
import os
import socket
import time

import psutil
import pytest

from shadowsettle import orchestration
from shadowsettle.errors import ShadowsettleError
from shadowsettle.orchestration import processes
from shadowsettle.orchestration.environment import airflow_home, log_path, make_airflow_home
from shadowsettle.settings import Settings

SERVICE = "import subprocess; worker = subprocess.Popen(['sleep', '600']); print(worker.pid, flush=True); worker.wait()"


@pytest.fixture
def start_service(tmp_path):
    """Starts a parent with one worker in a new home, and gives the home's settings and the two processes."""
    (tmp_path / "service.py").write_text(SERVICE)
    started = []

    def start(home):
        settings = Settings(home=tmp_path / home)
        make_airflow_home(settings)
        parent = processes.start(settings, "service", ["service"], os.environ | {"PYTHONPATH": str(tmp_path)})
        while not (printed := log_path(settings, "service").read_text()).endswith("\n"):
            time.sleep(0.02)
        started.append((parent, psutil.Process(int(printed))))
        return settings, *started[-1]

    yield start
    for parent, worker in started:
        if is_alive(worker):
            worker.kill()
        parent.wait()


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_down_ends_a_service_and_its_worker_but_not_another_homes(start_service):
    settings, parent, worker = start_service("ours")
    _, other_parent, other_worker = start_service("theirs")
    orchestration.down(settings)
    assert parent.poll() is not None and not is_alive(worker)
    assert other_parent.poll() is None and is_alive(other_worker)


def test_down_ends_the_worker_of_a_service_that_crashed(start_service):
    settings, parent, worker = start_service("ours")
    parent.kill()
    parent.wait()
    orchestration.down(settings)
    assert not is_alive(worker)


def test_down_spares_a_process_that_has_taken_a_recorded_id(start_service, tmp_path):
    theirs, parent, worker = start_service("theirs")
    record = json.loads((airflow_home(theirs) / "service.process").read_text())
    ours = Settings(home=tmp_path / "ours")
    make_airflow_home(ours)
    (airflow_home(ours) / "service.process").write_text(json.dumps(record | {"started": record["started"] - 60}))
    orchestration.down(ours)
    assert parent.poll() is None and is_alive(worker)


def test_up_behind_a_proxy_says_so_when_its_port_is_taken(settings):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        addresses = {"public_url": "https://127.0.0.1", "airflow_url": f"http://127.0.0.1:{port}"}
        with pytest.raises(ShadowsettleError, match=f"Port {port} is taken"):
            orchestration.up(settings.model_copy(update=addresses))
