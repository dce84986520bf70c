"""For the day before the run's date: builds its net demand, and sends its alerts. It can be backfilled."""

from airflow.sdk import DAG, CronTriggerTimetable, get_current_context, task

from shadowsettle.orchestration.wiring import DEFAULT_ARGS, START_DATE, build_pool, day_of_run
from shadowsettle.settings import load_settings


@task
def request_net_demand() -> None:
    """Add the day to those that have net demand, even if no data has come for it."""
    from shadowsettle import decisions

    decisions.request_net_demand(load_settings(), "daily", day_of_run(get_current_context()))


@task(pool=build_pool())
def settle() -> None:
    """Build whatever is waiting. The run's date plays no part, so a backfill cannot set the live marts back."""
    from shadowsettle.warehouse.builds import build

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
    schedule=CronTriggerTimetable("0 7 * * *", timezone="UTC"),
    start_date=START_DATE,
    catchup=False,
    max_active_runs=1,
    default_args=DEFAULT_ARGS,
    tags={"shadowsettle"},
):
    request_net_demand() >> settle() >> send_alerts()
