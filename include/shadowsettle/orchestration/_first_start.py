"""Skips the overdue month-end close that Airflow schedules as soon as it first starts.

That close would freeze last month's report before the history is loaded.
"""

from datetime import date, datetime

from airflow.sdk import Context

from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

# A restored home starts afresh, because it lacks the files that came after its backup.
WAS_RUNNING = """
    select from ops.process_log
    where step = 'schedule' and (state = 'due' or logged_at <= %s)
        and log_id > (select coalesce(max(log_id), 0) from ops.process_log where step = 'restore')
    limit 1
"""
LOG = "insert into ops.process_log (actor, step, state, message) values ('airflow', 'schedule', %s, %s)"


def reason_to_skip(settings: Settings, context: Context, month: date) -> str | None:
    """Says why this DAG run must not close its month, or gives None if it may.

    A scheduled DAG run may close it only if the schedule was already going when it fell due. An earlier DAG run shows
    that. So does the process log, which is written here because it outlasts Airflow's records.
    """
    run = context["dag_run"]
    if run.run_type != "scheduled":
        return None
    due_at: datetime = run.logical_date or run.run_after
    earlier = context["ti"].get_previous_dagrun()
    was_going = bool(earlier and earlier.start_date and earlier.start_date <= due_at)
    with connect(settings) as connection:
        if was_going or connection.execute(WAS_RUNNING, [due_at]).rowcount:
            connection.execute(LOG, ["due", f"The scheduled close of {month:%Y-%m} is due."])
            return None
        reason = (
            f"The close of {month:%Y-%m} was due on {due_at:%Y-%m-%d}, before this home's schedule first started, "
            f"so it was not run. Once the month's files are loaded, run: shadowsettle month {month:%Y-%m}"
        )
        connection.execute(LOG, ["skipped", reason])
        return reason
