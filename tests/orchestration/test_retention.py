"""The retention DAG's task, in a home and in a user's own Airflow. And the DAGs under other defaults."""

import json
import os
import shutil
import subprocess
import sys
import time

import pytest

from shadowsettle import bundled
from shadowsettle.orchestration.environment import airflow_environment, make_airflow_home
from shadowsettle.warehouse.database.connection import connect

# DAG, run id, kind, state, the age in days of its logical date and of its end, and whether it is kept
RUNS = [
    ("monthly", "older", "scheduled", "success", 100, 100, False),
    ("monthly", "last_ended", "scheduled", "failed", 70, 70, True),
    ("monthly", "just_made", "scheduled", "queued", 40, None, True),
    ("monthly", "in_a_later_slot", "manual", "success", 60, 60, True),
    ("monthly", "by_hand", "manual", "success", 300, 50, False),
    ("monthly", "lately_by_hand", "manual", "success", 400, 29, True),
    ("daily", "last_scheduled", "scheduled", "success", 90, 90, True),
    ("daily", "backfilled", "backfill", "success", 500, 45, False),
    ("daily", "last_backfilled", "backfill", "success", 499, 44, True),
    ("ingest", "done", "scheduled", "success", 80, 31, False),
    ("ingest", "last_done", "scheduled", "success", 79, 31, True),
    ("ingest", "waiting", "scheduled", "running", 78, None, True),
    ("theirs", "old", "scheduled", "success", 100, 100, True),
    ("theirs", "new", "scheduled", "success", 99, 99, True),
]
CLEAN = """
import json, os, sys
from datetime import UTC, datetime, timedelta
from airflow.dag_processing.bundles.manager import DagBundlesManager
from airflow.dag_processing.dagbag import DagBag, sync_bag_to_db
from airflow.models import DagModel, DagRun, Log, TaskInstance
from airflow.models.serialized_dag import SerializedDagModel
from airflow.utils.session import create_session
from shadowsettle.orchestration.runner import set_up

def ago(days):
    return days and datetime.now(UTC) - timedelta(days=days)

set_up()
dags = DagBag()
DagBundlesManager().sync_bundles_to_db()
sync_bag_to_db(dags, "dags-folder", None)
clean = dags.dags["shadowsettle_retention"].get_task("remove_expired").python_callable
os.environ["SHADOWSETTLE_RETENTION_DAYS"] = "0"
clean()
assert os.path.exists(sys.argv[2]), "0 keeps all"
del os.environ["SHADOWSETTLE_RETENTION_DAYS"]
with create_session() as session:
    session.get(DagModel, "daily").is_paused = True
    for dag_id, run_id, kind, state, dated, ended, _ in json.loads(sys.argv[1]):
        run = DagRun(dag_id, run_id, logical_date=ago(dated), run_after=ago(dated), run_type=kind, state=state)
        run.end_date = ago(ended)
        event = Log(run_id, dag_id=dag_id)
        event.dttm = ago(ended or 1)
        session.add_all([run, event])
        session.flush()
        if dag_id == "monthly":
            stored = SerializedDagModel.get(dag_id, session=session)
            task = stored.dag.get_task("settle")
            session.add(TaskInstance(task, run_id=run_id, dag_version_id=stored.dag_version_id))
clean()
"""
IN_THEIR_AIRFLOW = """
import json
from datetime import UTC, datetime
from pathlib import Path
from airflow.dag_processing.dagbag import DagBag
from airflow.serialization.serialized_objects import DagSerialization
from shadowsettle.orchestration.wiring import day_of_run, month_of_run

dags = DagBag().dags
dags["shadowsettle_retention"].get_task("remove_expired").python_callable()
found = {"catchup": [name for name, dag in dags.items() if dag.catchup]}
for name, period in (("daily", day_of_run), ("monthly", month_of_run)):
    dag = DagSerialization.from_dict(DagSerialization.to_dict(dags[name]))
    run = next(iter(dag.iter_dagrun_infos_between(datetime(2024, 7, 1, tzinfo=UTC), datetime(2024, 9, 9, tzinfo=UTC))))
    found[name] = [f"{run.run_after.astimezone(UTC):%F %R}", str(period({"logical_date": run.logical_date}))]
Path("found.json").write_text(json.dumps(found))
"""
EXPIRED = [
    "airflow/logs/dag_id=daily/run_id=old/task_id=settle/attempt=1.log",
    "dbt/marts/dbt.log.1",
    "dbt/marts/dbt.log.2020-01-01",
]
EXPIRED_IN_A_HOME = [
    "airflow/logs/dag_processor/2020-01-01/dags-folder/daily.py.log",
    "airflow/logs/scheduler.log.2020-01-01",
]
NOT_OURS_TO_REMOVE = [
    "airflow/logs/dag_id=theirs/run_id=old/task_id=a/attempt=1.log",
    "archive/ab/abcd",
    "errors/1_a.log",
    "inbox/a.log",
    "dbt/marts/profiles.yml",
]
RETRIED = "airflow/logs/dag_id=daily/run_id=retried/task_id=settle/attempt={}.log"


def write(home, names, age_days):
    moment = time.time() - age_days * 86400
    for name in names:
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_text("a line\n")
        for path in (home / name, *(home / name).parents[: name.count("/")]):
            os.utime(path, (moment, moment))


def left(home, names):
    return [name for name in names if (home / name).exists() and (home / name).read_text() == "a line\n"]


def python(*words, **options):
    done = subprocess.run([sys.executable, "-c", *words], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]


@pytest.fixture(scope="module")
def cleaned(module_settings):
    settings, home = module_settings, module_settings.home
    make_airflow_home(settings)
    write(home, [*EXPIRED, *EXPIRED_IN_A_HOME, *NOT_OURS_TO_REMOVE, RETRIED.format(1), "airflow/logs/set-up.log"], 31)
    write(home, [RETRIED.format(2), "dbt/marts/dbt.log", "airflow/logs/scheduler.log"], 29)
    with connect(settings) as connection:
        connection.execute("insert into ops.process_log values (default, '2020-01-01', 'a', 'b', 'c', null, 'old')")
    with (home / "airflow/logs/scheduler.log").open("a") as scheduler:
        python(CLEAN, json.dumps(RUNS), home / EXPIRED[0], env=airflow_environment(settings))
        scheduler.write("a later line\n")
    return settings


def test_old_logs_go_and_nothing_else(cleaned):
    assert left(cleaned.home, [*EXPIRED, *EXPIRED_IN_A_HOME, "airflow/logs/set-up.log"]) == []
    assert not (cleaned.home / "airflow/logs/dag_id=daily/run_id=old").exists()
    kept = [*NOT_OURS_TO_REMOVE, RETRIED.format(1), RETRIED.format(2)]
    assert left(cleaned.home, kept) == kept


def test_log_of_a_running_service_starts_again_and_its_lines_are_kept_by_date(cleaned):
    assert (cleaned.home / "airflow/logs/scheduler.log").read_text() == "a later line\n"
    for dated in ("airflow/logs/scheduler.log.*", "dbt/marts/dbt.log.*"):
        assert [path.read_text() for path in cleaned.home.glob(dated)] == ["a line\n"]


def test_old_runs_go_but_for_those_that_the_schedule_needs(cleaned):
    def column(query):
        with connect(cleaned) as connection:
            return {value for (value,) in connection.execute(query)}

    kept = [run for run in RUNS if run[-1]]
    assert column("select run_id from airflow.dag_run") == {run[1] for run in kept}
    assert column("select run_id from airflow.task_instance where dag_id = 'monthly'") == {
        run[1] for run in kept if run[0] == "monthly"
    }
    events = column("select event from airflow.log where dag_id is not null")
    assert events == {"just_made", "lately_by_hand", "waiting", "old", "new"}
    assert column("select dag_id from airflow.dag where is_paused") == {"daily"}
    assert column("select tablename from pg_tables where tablename ~ '_airflow_deleted'") == set()
    assert column("select message from ops.process_log") == {"old"}


@pytest.fixture(scope="module")
def theirs(cleaned, tmp_path_factory):
    """Their Airflow has other defaults and its own `replay`. It is in the home, and shares the home's database."""
    home = tmp_path_factory.mktemp("theirs")
    shutil.copytree(bundled.folder("dags"), home / "airflow/dags", ignore=shutil.ignore_patterns("replay*"))
    their_replay = "airflow/logs/dag_id=replay/run_id=old/task_id=a/attempt=1.log"
    kept = [*EXPIRED_IN_A_HOME, *NOT_OURS_TO_REMOVE, their_replay, "airflow/logs/scheduler.log"]
    write(home, [*EXPIRED, *kept], 31)
    with connect(cleaned) as connection:
        connection.execute("insert into airflow.job (latest_heartbeat) values ('2020-01-01')")
    environment = {name: value for name, value in os.environ.items() if not name.startswith("AIRFLOW")} | {
        "AIRFLOW_HOME": str(home / "airflow"),
        "AIRFLOW__CORE__LOAD_EXAMPLES": "false",
        "AIRFLOW__CORE__DEFAULT_TIMEZONE": "Pacific/Auckland",
        "AIRFLOW__SCHEDULER__CREATE_CRON_DATA_INTERVALS": "true",
        "AIRFLOW__SCHEDULER__CATCHUP_BY_DEFAULT": "true",
        "SHADOWSETTLE_HOME": str(home),
        "SHADOWSETTLE_DATABASE_URL": cleaned.database_url,
    }
    python(IN_THEIR_AIRFLOW, env=environment, cwd=home)
    return home, kept


def test_in_a_users_airflow_only_our_own_logs_go(cleaned, theirs):
    home, kept = theirs
    assert left(home, [*EXPIRED, *kept]) == kept
    with connect(cleaned) as connection:
        assert connection.execute("select from airflow.job where latest_heartbeat = '2020-01-01'").rowcount == 1


def test_another_airflows_defaults_do_not_move_a_run_or_its_period(theirs):
    assert json.loads((theirs[0] / "found.json").read_text()) == {
        "catchup": [],
        "daily": ["2024-07-01 07:00", "2024-06-30"],
        "monthly": ["2024-07-03 08:00", "2024-06-01"],
    }
