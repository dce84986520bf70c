"""What the DAG files share."""

from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

from airflow.sdk import Asset, Context, conf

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


def day_of_run(context: Context) -> date:
    """The local day before the run's logical date. A run started by hand may have none, and is then for yesterday."""
    moment = context.get("logical_date") or context["dag_run"].run_after
    return moment.astimezone(ZoneInfo("Europe/Dublin")).date() - timedelta(days=1)


def month_of_run(context: Context) -> date:
    """The first day of the local month before that of the run's logical date."""
    run_date = day_of_run(context) + timedelta(days=1)
    return (run_date.replace(day=1) - timedelta(days=1)).replace(day=1)
