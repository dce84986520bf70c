"""Decides which logs and records are ours to remove. An Airflow of the user's own has others' beside them."""

import os
from datetime import UTC, datetime, timedelta
from pathlib import Path

from airflow.sdk import conf

from shadowsettle.orchestration import _old_logs, _old_records
from shadowsettle.orchestration.environment import airflow_home
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

DAG_IDS = ("ingest", "settle", "daily", "monthly", "replay", "shadowsettle_retention")


def remove_expired(settings: Settings, dags_folder: Path) -> dict[str, int]:
    """Removes our logs and records that are past `retention_days`. Gives the rows deleted from each Airflow table."""
    if not settings.retention_days:
        return {}
    cutoff = datetime.now(UTC) - timedelta(days=settings.retention_days)
    dag_ids = [dag_id for dag_id in DAG_IDS if _is_our_dag(dags_folder, dag_id)]
    task_logs = Path(conf.get("logging", "base_log_folder")).expanduser()
    for dag_id in dag_ids:
        _old_logs.remove_older(task_logs.glob(f"dag_id={dag_id}/run_id=*"), cutoff)
    for folder in list(settings.home.glob("dbt/*/")):
        _old_logs.remove_older(folder.glob("dbt.log.[0-9]"), cutoff)  # dbt starts a new file at 10 MB.
        _old_logs.roll(folder / "dbt.log", cutoff)
    _old_logs.roll(settings.home / "postgres" / "server.log", cutoff)
    if not _is_the_homes_airflow(settings):
        return {}
    logs = airflow_home(settings) / "logs"
    _old_logs.remove_older(logs.glob(f"dag_processor/{_old_logs.DAY}"), cutoff)
    for log in list(logs.glob("*.log")):
        _old_logs.roll(log, cutoff)
    with connect(settings) as connection:
        return _old_records.remove_older(connection, dag_ids, cutoff)


def _is_our_dag(dags_folder: Path, dag_id: str) -> bool:
    """Whether the DAG with this id is ours. A user's own Airflow may have another DAG with that id."""
    path = dags_folder / f"{dag_id}.py"
    source = path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""
    return "shadowsettle.orchestration.wiring" in source and f'DAG("{dag_id}",' in "".join(source.split())


def _is_the_homes_airflow(settings: Settings) -> bool:
    """Whether the Airflow in use is the one that we set up in the home.

    Its path does not prove that: if the home is `~`, a user's own `~/airflow` is in it too.
    """
    folder = airflow_home(settings)
    is_in_use = Path(os.environ.get("AIRFLOW_HOME", "")).resolve() == folder.resolve()
    return is_in_use and (folder / "keys.json").exists()
