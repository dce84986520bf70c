"""What the DAG files share."""

from datetime import UTC, datetime, timedelta

from airflow.sdk import Asset, conf

FILES_LANDED = Asset("shadowsettle_files_landed")
MARTS_PUBLISHED = Asset("shadowsettle_marts_published")

START_DATE = datetime(2020, 1, 1, tzinfo=UTC)
DEFAULT_ARGS = {"owner": "shadowsettle", "retries": 2, "retry_delay": timedelta(seconds=20)}


def build_pool() -> str:
    """The pool of one slot that builds queue in.

    Airflow never starts a task whose pool is missing, so an Airflow that names none uses its default pool.
    The database lock still keeps builds apart there.
    """
    return str(conf.get("shadowsettle", "build_pool", fallback="default_pool"))
