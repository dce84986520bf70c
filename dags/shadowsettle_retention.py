"""Removes the logs, and Airflow's records of past runs, that are older than the `retention_days` setting."""

from pathlib import Path

from airflow.sdk import DAG, CronTriggerTimetable, task

from shadowsettle.orchestration.wiring import DEFAULT_ARGS, START_DATE
from shadowsettle.settings import load_settings


@task
def remove_expired() -> dict[str, int]:
    """Returns how many rows went from each of Airflow's tables."""
    from shadowsettle.orchestration import _retention

    return _retention.remove_expired(load_settings(), Path(__file__).parent)


with DAG(
    "shadowsettle_retention",
    doc_md=__doc__,
    schedule=CronTriggerTimetable("0 3 * * *", timezone="UTC"),
    start_date=START_DATE,
    catchup=False,
    max_active_runs=1,
    default_args=DEFAULT_ARGS,
    tags={"shadowsettle"},
):
    remove_expired()
