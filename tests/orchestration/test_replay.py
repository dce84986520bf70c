"""The replay DAG under Airflow, from its form to a snapshot."""

import subprocess
import sys
from datetime import UTC, date, datetime

from shadowsettle.orchestration.environment import airflow_environment, make_airflow_home
from shadowsettle.warehouse.builds.scope import Scope
from shadowsettle.warehouse.builds.snapshots import list_snapshots

TRIGGER = """
from airflow.dag_processing.dagbag import DagBag
from shadowsettle.orchestration.runner import set_up

set_up()
dag = DagBag().dags["replay"]
dag.tasks[0].retries = 0
form = {"known_at": "2023-11-10T14:30", "from_date": "2023-10-01", "jurisdiction": "NI"}
assert dag.test(run_conf=form).state == "success"
"""


def test_the_form_becomes_a_snapshot(settings):
    make_airflow_home(settings)
    done = subprocess.run(
        [sys.executable, "-c", TRIGGER], env=airflow_environment(settings), capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    [snapshot] = list_snapshots(settings)
    assert snapshot.scope == Scope(None, datetime(2023, 11, 10, 14, 30, tzinfo=UTC), date(2023, 10, 1), None, "NI")
