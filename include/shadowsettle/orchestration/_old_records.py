"""Removes the rows that are past `retention_days` from the tables of a home's Airflow.

`airflow db clean` would not do. A task may not run it, and it can remove a run that is still going, or keep a
backfill's run in place of the scheduled one from which Airflow works out the next.
"""

from datetime import datetime

import psycopg
from psycopg.sql import SQL, Identifier

from shadowsettle.orchestration.environment import SCHEMA

# A run takes its tasks, their tries and their results with it.
OLD_RUNS = """
    dag_id = any(%(dag_ids)s) and state in ('success', 'failed') and coalesce(end_date, updated_at) < %(cutoff)s
    and id not in (select max(id) from {schema}.dag_run group by dag_id, run_type)
    -- The last scheduled run that ended, and any run of a later date, tell Airflow how far the schedule has got.
    and not coalesce(logical_date >= (
        select reached.logical_date from (
            select dag_id, max(logical_date) as logical_date from {schema}.dag_run
            where run_type = 'scheduled' and state in ('success', 'failed') group by dag_id
        ) as reached where reached.dag_id = aged.dag_id
    ), false)
    and not exists (select from {schema}.backfill where backfill.id = aged.backfill_id and completed_at is null)
"""
OLD_ROWS = {
    "dag_run": OLD_RUNS,
    "backfill": """
        dag_id = any(%(dag_ids)s) and completed_at < %(cutoff)s
        and not exists (select from {schema}.dag_run where backfill_id = aged.id)
    """,
    "asset_event": """
        source_dag_id = any(%(dag_ids)s) and timestamp < %(cutoff)s
        and asset_id not in (select asset_id from {schema}.asset_dag_run_queue)
    """,
    "log": "(dag_id is null or dag_id = any(%(dag_ids)s)) and dttm < %(cutoff)s",
    "job": "latest_heartbeat < %(cutoff)s",
    "revoked_token": "exp < %(cutoff)s",
    # Only Celery and the FAB logins have these.
    "celery_taskmeta": "date_done < %(cutoff)s",
    "celery_tasksetmeta": "date_done < %(cutoff)s",
    "session": "expiry < %(cutoff)s",
}


def remove_older(connection: psycopg.Connection, dag_ids: list[str], cutoff: datetime) -> dict[str, int]:
    """Deletes the finished records that are older than the cutoff, and gives the count for each table."""
    present = {
        name for (name,) in connection.execute("select tablename from pg_tables where schemaname = %s", [SCHEMA])
    }
    removed = {}
    for table, condition in OLD_ROWS.items():
        if table in present:
            query = SQL("delete from {table} as aged where " + condition).format(
                table=Identifier(SCHEMA, table), schema=Identifier(SCHEMA)
            )
            removed[table] = connection.execute(query, {"dag_ids": dag_ids, "cutoff": cutoff}).rowcount
    return removed
