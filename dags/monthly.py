"""Estimates the month before the run's date, and freezes its report. It can be backfilled."""

from airflow.sdk import DAG, CronTriggerTimetable, get_current_context, task
from airflow.sdk.exceptions import AirflowFailException, AirflowSkipException

from shadowsettle.errors import UsageError
from shadowsettle.orchestration.wiring import DEFAULT_ARGS, START_DATE, build_pool, month_of_run
from shadowsettle.settings import load_settings

ACTOR = "airflow"


@task
def request_estimates() -> None:
    """From now on every build keeps the month's estimates up to date."""
    from shadowsettle import decisions
    from shadowsettle.orchestration._first_start import reason_to_skip

    context = get_current_context()
    month = month_of_run(context)
    if reason := reason_to_skip(load_settings(), context, month):
        raise AirflowSkipException(reason)
    try:
        has_business = decisions.request_estimates(load_settings(), ACTOR, month)
    except UsageError as error:
        raise AirflowFailException(str(error)) from error  # A retry would get the same month.
    if not has_business:
        raise AirflowSkipException(f"No loaded meter point or GB demand has a day in {month:%Y-%m}.")


@task(pool=build_pool())
def settle() -> None:
    """Build the estimates, and whatever else is waiting."""
    from shadowsettle.warehouse.builds import build

    build.settle(load_settings())


@task(pool=build_pool())
def freeze_report() -> int:
    """Returns the report's version. A month that has a report keeps it."""
    from shadowsettle.warehouse.results import month_end

    report, _ = month_end.freeze_report(load_settings(), ACTOR, month_of_run(get_current_context()))
    return report.version


with DAG(
    "monthly",
    doc_md=__doc__,
    schedule=CronTriggerTimetable("0 8 3 * *", timezone="UTC"),
    start_date=START_DATE,
    catchup=False,
    max_active_runs=1,
    default_args=DEFAULT_ARGS,
    tags={"shadowsettle"},
):
    request_estimates() >> settle() >> freeze_report()
