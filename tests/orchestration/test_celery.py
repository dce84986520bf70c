"""The cluster of docker-compose.yml without its containers: the same commands and environment, on loopback."""

import json
import math
import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import compose
import psutil
import pytest

from shadowsettle.landing.inbox import finished_files
from shadowsettle.landing.workers import WORTH_A_PROCESS
from shadowsettle.warehouse.database.connection import connect

PATIENCE_SECONDS = 240
HEADER = """<ieXMLDocument><MessageHeader MessageTypeCode="343" VersionNumber="13.00.00" TxRefNbr="{}"
 MarketTimestamp="2024-01-11T06:00:00" SenderID="DSO" RecipientID="S90"/>\n"""
MESSAGE = """<MPRNLevelInfo MPRN="{}" ReadDate="2024-01-10" VersionNumber="1"><MeterID SerialNumber="1">
<ChannelInfo RegisterTypeCode="50" UOM_Code="KWT" MeteringInterval="30">{}</ChannelInfo></MeterID></MPRNLevelInfo>\n"""
HALF_HOURS = "".join(
    f'<IntervalInfo IntervalPeriodTimestamp="2024-01-10T{hour:02}:{minute}:00+00:00" IntervalValue="1.5" '
    'IntervalStatusCode="VVAK"/>\n'
    for hour in range(24)
    for minute in ("00", "30")
)
METERS = math.ceil(WORTH_A_PROCESS / 2 / len(HALF_HOURS))  # in a file, so that four files are worth two batches

# In the second file of each batch, the COPY that wrote the middle row waits for as long as the test holds this lock.
# It waits after its rows, because PostgreSQL cannot see a connection close behind data that it has not read.
STALL = f"""
    create function stall() returns trigger language plpgsql
    as 'begin perform pg_advisory_xact_lock_shared(7); return new; end';
    create trigger stall after insert on raw.interval_channels
    for each row when (new.file_id in (2, 4) and new.channel_number = {METERS // 2}) execute function stall();
    select pg_advisory_lock(7);
"""
STALLED = "select count(*) from pg_locks where locktype = 'advisory' and objid = 7 and not granted"
ROWS = """
    select file_id, count(*), count(distinct mprn), sum(total_watts) from raw.interval_channels group by 1 order by 1
"""
# Stands in for waiting: the 90 seconds in which the task may yet be heard from, and the 20 before its next try.
LET_TIME_PASS = """
    update airflow.task_instance
    set last_heartbeat_at = least(last_heartbeat_at, now() - interval '90 s'),
        end_date = end_date - interval '20 s'
    where task_id = 'load' and map_index = %s and try_number = 1
"""


def write_file(folder, number):
    messages = (MESSAGE.format(10_000_000_000 + number * METERS + meter, HALF_HOURS) for meter in range(METERS))
    trailer = f'<MessageTrailer MPRNCount="{METERS}" ChannelCount="{METERS}"/></ieXMLDocument>'
    (folder / f"{number}.xml").write_text(HEADER.format(number) + "".join(messages) + trailer)


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
        return one.getsockname()[1], other.getsockname()[1]


def family(child):
    with suppress(psutil.NoSuchProcess):
        return [parent := psutil.Process(child.pid), *parent.children(recursive=True)]
    return []


class Cluster:
    """Only the addresses and the home differ from the file's, and PostgreSQL is the tests' own server."""

    def __init__(self, settings, folder):
        self.folder = folder
        self.children = []
        self.api_port, self.redis_port = free_ports()
        text = json.dumps(compose.read_services(compose.make_secrets(folder) | {"TASKS_PER_WORKER": "1"}))
        for pattern, local in {
            r'postgresql://[^"]+': settings.database_url,
            "/var/lib/shadowsettle": str(settings.home),
            "api-server:8080": f"127.0.0.1:{self.api_port}",
            "redis:6379": f"127.0.0.1:{self.redis_port}",
            '"6379"': f'"{self.redis_port}"',
            r"0\.0\.0\.0": "127.0.0.1",
        }.items():
            text, count = re.subn(pattern, local, text)
            assert count, pattern
        self.services = json.loads(text)

    def options(self, name):
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        return {"env": os.environ | self.services[name]["environment"] | {"PATH": path}, "cwd": self.folder}

    def start(self, name, *extra):
        with (self.folder / f"{name}-{len(self.children)}.log").open("wb") as log:
            command = [*self.services[name]["command"], *extra]
            child = subprocess.Popen(command, stdout=log, stderr=log, start_new_session=True, **self.options(name))
        self.children.append(child)
        return child

    def run(self, name, command):
        return subprocess.run(command, capture_output=True, text=True, **self.options(name))

    def is_healthy(self, name):
        return self.run(name, self.services[name]["healthcheck"]["test"][1:]).returncode == 0

    def wait_until(self, is_so):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not is_so():
            are_running = all(child.poll() is None for child in self.children)
            assert are_running and time.monotonic() < deadline, f"The logs are in {self.folder}"
            time.sleep(0.5)

    def kill(self, child):
        """As a machine dies: all is frozen first, so that no process can report another's death."""
        members = family(child)
        for end in (psutil.Process.suspend, psutil.Process.kill):
            for process in members:
                with suppress(psutil.NoSuchProcess):
                    end(process)
        child.wait()
        self.children.remove(child)
        return {process.pid for process in members}

    def listening_addresses(self):
        addresses = set()
        for process in (process for child in self.children for process in family(child)):
            with suppress(psutil.NoSuchProcess):
                addresses |= {tuple(link.laddr) for link in process.net_connections() if link.status == "LISTEN"}
        return addresses


@pytest.fixture
def cluster(settings, tmp_path):
    cluster = Cluster(settings, tmp_path)
    yield cluster
    for child in cluster.children[::-1]:
        cluster.kill(child)


@pytest.fixture
def ask(settings):
    with connect(settings) as connection:

        def ask(query, values=None):
            cursor = connection.execute(query, values)
            return cursor.description and [row[0] if len(row) == 1 else row for row in cursor]

        yield ask


def test_each_file_is_loaded_once_by_two_workers_though_one_is_killed_in_mid_file(settings, cluster, ask):
    if not shutil.which("redis-server"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("The Celery test needs redis-server on the PATH.")
    cluster.start("redis", "--bind", "127.0.0.1", "--port", str(cluster.redis_port))
    set_up = cluster.run("set-up", cluster.services["set-up"]["command"])
    assert set_up.returncode == 0, set_up.stderr
    assert ask("select username from airflow.ab_user order by 1") == ["admin", "viewer"]
    cluster.wait_until(lambda: cluster.is_healthy("redis"))
    assert not cluster.is_healthy("scheduler")

    for name in ("dag-processor", "api-server", "triggerer"):
        cluster.start(name)
    workers = [cluster.start("worker") for _ in range(cluster.services["worker"]["deploy"]["replicas"])]
    dag_count = len(list((compose.ROOT / "dags").glob("*.py")))
    cluster.wait_until(lambda: ask("select count(*) from airflow.dag") == [dag_count])
    ask("update airflow.dag set is_paused = dag_id <> 'ingest'")  # Each of the others would start a dbt build.
    cluster.wait_until(lambda: sum(" ready." in log.read_text() for log in cluster.folder.glob("worker-*")) == 2)
    ask(STALL)
    for number in (1, 2, 3, 4):
        write_file(settings.inbox, number)
    cluster.wait_until(lambda: len(finished_files(settings)) == 4)  # so that one run takes them all
    cluster.start("scheduler")

    # A worker has one slot, so both are at work.
    cluster.wait_until(lambda: ask(STALLED) == [2])
    assert ask("select distinct file_id from raw.interval_channels order by 1") == [1, 3]
    assert all(map(cluster.is_healthy, ["api-server", "dag-processor", "scheduler", "triggerer", "worker"]))
    assert cluster.listening_addresses() == {("127.0.0.1", cluster.api_port), ("127.0.0.1", cluster.redis_port)}

    killed = list(cluster.kill(workers[0]))
    (batch,) = ask("select map_index from airflow.task_instance where task_id = 'load' and pid = any(%s)", [killed])
    cluster.wait_until(lambda: ask(STALLED) == [1])  # PostgreSQL lets go of the dead worker's file by itself.
    ask("select pg_advisory_unlock(7)")

    def has_run_ended():
        ask(LET_TIME_PASS, [batch])
        return ask("select id from airflow.dag_run where state in ('success', 'failed')")

    cluster.wait_until(has_run_ended)
    assert ask("select state from airflow.dag_run order by id limit 1") == ["success"]
    tries = dict(
        ask("select map_index, try_number from airflow.task_instance where task_id = 'load' and map_index >= 0")
    )
    assert tries == {batch: 2, 1 - batch: 1}
    assert ask("select file_name, state from ops.files order by file_id") == [
        (f"{number}.xml", "loaded") for number in (1, 2, 3, 4)
    ]
    assert ask(ROWS) == [(file_id, METERS, METERS, METERS * 48 * 1500) for file_id in (1, 2, 3, 4)]
    assert ask("select file_id from ops.process_log where state = 'loaded' order by 1") == [1, 2, 3, 4]
    assert not list(settings.inbox.iterdir())


@pytest.mark.parametrize(
    ("words", "left_out", "status", "message"),
    [
        (["service", "worker"], "SHADOWSETTLE_BROKER_URL", 2, "needs broker_url"),
        (["service", "set-up"], "SHADOWSETTLE_DATABASE_URL", 2, "needs database_url"),
        (["service", "worker"], None, 2, "first run: shadowsettle service set-up"),
        (["service", "api-server", "--check"], None, 1, "api-server is not healthy"),
        (["users", "list"], None, 2, "There are no logins yet"),
        (["users", "list"], "SHADOWSETTLE_AUTH_MANAGER", 2, 'needs auth_manager = "fab"'),
        (["up"], None, 2, "With broker_url set"),
    ],
)
def test_a_command_that_cannot_work_says_why(cluster, words, left_out, status, message):
    cluster.services["worker"]["environment"].pop(left_out, None)
    result = cluster.run("worker", ["shadowsettle", *words])
    assert result.returncode == status and message in " ".join(result.stderr.split())
