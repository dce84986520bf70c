"""A program for a process that has a home's Airflow configuration: sets Airflow up, then runs the DAGs named.

python -m shadowsettle.orchestration.runner [DAG_ID...]
"""

import os
import sys
import time
from pathlib import Path

from airflow.dag_processing.dagbag import DagBag
from airflow.models.pool import Pool
from airflow.sdk import Context
from airflow.utils import db

from shadowsettle.orchestration._fab_logins import add_first_users
from shadowsettle.orchestration.environment import BUILD_POOL
from shadowsettle.orchestration.once import FAILURE_FILE
from shadowsettle.settings import load_settings


def set_up() -> None:
    db.upgradedb()
    Pool.create_or_update_pool(BUILD_POOL, slots=1, description="One dbt build at a time", include_deferred=False)
    if (settings := load_settings()).auth_manager == "fab":
        add_first_users(settings)


def run_dag(dags: DagBag, dag_id: str) -> list[str]:
    """Run a DAG and return what went wrong. `dag.test()` itself raises nothing when a task fails."""
    if dag_id not in dags.dags:
        return [f'There is no DAG named "{dag_id}".', *dags.import_errors.values()]
    dag = dags.dags[dag_id]
    causes = []

    def note_cause(context: Context) -> None:
        causes.append(f"{context['ti'].task_id}: {context.get('exception')}")

    # Someone is waiting for the answer, so a failure is reported at once.
    for task in dag.tasks:
        task.retries = 0
        task.on_failure_callback = [note_cause]
    run = dag.test(run_conf={"wait_for_files": False})
    return [] if run.state == "success" else [f"The {dag_id} DAG failed.", *causes]


def main(dag_ids: list[str]) -> None:
    quiet_at = time.monotonic() + load_settings().inbox_quiet_seconds
    set_up()
    if not dag_ids:
        return
    dags = DagBag()
    time.sleep(max(0, quiet_at - time.monotonic()))  # Files dropped just before the call count too.
    for dag_id in dag_ids:
        if problems := run_dag(dags, dag_id):
            Path(os.environ["AIRFLOW_HOME"], FAILURE_FILE).write_text("\n".join(problems))
            sys.exit(1)


if __name__ == "__main__":
    main(sys.argv[1:])
