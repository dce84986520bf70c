"""Brings the marts up to date, and sends the alerts for the day before the run's date. It can be backfilled."""

from airflow.sdk import DAG, get_current_context, task

from shadowsettle.orchestration.wiring import DEFAULT_ARGS, START_DATE, build_pool, day_of_run
from shadowsettle.settings import load_settings


@task(pool=build_pool())
def settle() -> None:
    """Build whatever is waiting. The run's date plays no part, so a backfill cannot set the live marts back."""
    from shadowsettle.warehouse import build

    build.settle(load_settings())


@task
def send_alerts() -> None:
    """Send those of the day's alerts that have not been sent."""
    from shadowsettle.alerts.notifier import AlertNotifier

    context = get_current_context()
    AlertNotifier(load_settings(), day_of_run(context)).notify(context)


with DAG(
    "daily",
    doc_md=__doc__,
    schedule="0 7 * * *",
    start_date=START_DATE,
    catchup=False,
    max_active_runs=1,
    default_args=DEFAULT_ARGS,
    tags={"shadowsettle"},
):
    settle() >> send_alerts()
