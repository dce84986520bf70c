"""Runs DAGs to their end under Airflow, with no scheduler and nothing left running."""

from collections.abc import Sequence

from shadowsettle.errors import ShadowsettleError
from shadowsettle.orchestration import processes
from shadowsettle.orchestration.environment import airflow_environment, airflow_home, log_path, make_airflow_home
from shadowsettle.settings import Settings

RUNNER = "run-once"
FAILURE_FILE = "run-once.failure"


def run_dags_once(settings: Settings, dag_ids: Sequence[str]) -> None:
    """Run each DAG in turn, and stop at the first that fails. Airflow's output goes to a log in the home."""
    make_airflow_home(settings)
    failure = airflow_home(settings) / FAILURE_FILE
    with processes.locked(settings):
        if processes.running(settings):
            raise ShadowsettleError(f"Airflow is running in {settings.home}. Stop it first with: shadowsettle down")
        failure.unlink(missing_ok=True)
        arguments = ["shadowsettle.orchestration.runner", *dag_ids]
        runner = processes.start(settings, RUNNER, arguments, airflow_environment(settings))
    try:
        status = runner.wait()
    finally:
        with processes.locked(settings):
            processes.stop_all(settings)
    if failure.exists():
        raise ShadowsettleError(f"{failure.read_text()}\nAirflow's log is {log_path(settings, RUNNER)}")
    if status:
        raise ShadowsettleError(f"Airflow could not run the DAGs. {processes.log_ending(settings, RUNNER)}")
