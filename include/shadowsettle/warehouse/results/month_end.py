"""Freezes a month's report: copies its rows of the marts into ops, where they never change."""

from dataclasses import dataclass
from datetime import date, datetime

import psycopg
from psycopg.rows import class_row
from psycopg.sql import SQL, Identifier

from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds import build_record
from shadowsettle.warehouse.database.connection import connect

DATED_IN_OR_COVERING = """
    invoice_id in (
        select invoice_id from marts.invoices
        where invoice_date <@ month.days or (period_start < upper(month.days) and period_end >= lower(month.days))
    )
"""
ROWS_OF_THE_MONTH = {
    "accruals": "month_start <@ month.days",
    "invoices": DATED_IN_OR_COVERING,
    "invoice_summary": DATED_IN_OR_COVERING,
    "invoice_positions": """
        invoice_date <@ month.days or (period_start < upper(month.days) and period_end >= lower(month.days))
    """,
    "sem_invoice_variances": """
        (period_start < upper(month.days) and period_end >= lower(month.days)) or (
            select sent.published_on from raw.sem_invoices as sent inner join ops.files using (file_id)
            where sent.invoice_number = mart.invoice_number and upper(sent.component) = mart.component
                and files.state = 'loaded' and files.build_id <= %(build_id)s
            order by file_id desc limit 1
        ) <@ month.days
    """,
}
COPY_ROWS = SQL("""
    insert into ops.monthly_report_rows (report_id, mart, content)
    select %(report_id)s, %(mart)s, to_jsonb(mart)
    from {mart} as mart, (select daterange(%(month)s, (%(month)s + interval '1 month')::date) as days) as month
    where {condition}
""")
BUILD_WITH_ESTIMATES = """
    select max(builds.build_id)
    from ops.builds, ops.estimate_requests inner join ops.decisions using (decision_id)
    where marts_schema = 'marts' and published_at is not null
        and month_start = %s and decisions.build_id <= builds.build_id
"""
ADD_REPORT = """
    insert into ops.monthly_reports (month_start, version, frozen_by, build_id, note, known_at)
    values (%(month)s, %(version)s, %(actor)s, %(build_id)s, %(note)s, greatest(
        (select max(counts_from) from ops.files where state = 'loaded' and build_id <= %(build_id)s),
        (select max(decided_at) from ops.decisions where build_id <= %(build_id)s)
    ))
    returning report_id
"""


@dataclass(frozen=True)
class Report:
    version: int
    frozen_by: str
    frozen_at: datetime
    known_at: datetime
    incomplete_count: int  # the estimated charges that lack data or a rate


def freeze_report(
    settings: Settings, actor: str, month: date, *, again: bool = False, note: str | None = None
) -> tuple[Report, bool]:
    """Freezes the month's report, unless it has one and `again` is false.

    Gives the month's newest report, and whether this call made it.
    """
    with connect(settings) as connection:
        build_record.lock(connection)  # so that every mart is copied from the same build
        standing = _newest(connection, month)
        if standing and not again:
            return standing[0], False
        with connection.transaction():
            _add_version(connection, actor, month, standing[0].version + 1 if standing else 1, note)
        return _newest(connection, month)[0], True


def _add_version(connection: psycopg.Connection, actor: str, month: date, version: int, note: str | None) -> None:
    build_id = connection.execute(BUILD_WITH_ESTIMATES, [month]).fetchall()[0][0]
    if build_id is None:
        raise ShadowsettleError(f"No build has estimated {month:%Y-%m} yet. Run: shadowsettle month {month:%Y-%m}")
    report = {"month": month, "version": version, "actor": actor, "build_id": build_id, "note": note}
    report["report_id"] = connection.execute(ADD_REPORT, report).fetchall()[0][0]
    for mart, condition in ROWS_OF_THE_MONTH.items():
        if not connection.execute("select where to_regclass(%s) is not null", [f"marts.{mart}"]).rowcount:
            continue  # Older rules have no positions.
        copy = COPY_ROWS.format(mart=Identifier("marts", mart), condition=SQL(condition))
        connection.execute(copy, report | {"mart": mart})
    connection.execute(
        "insert into ops.process_log (actor, step, state, message) values (%s, 'report', 'frozen', %s)",
        [actor, f"Froze version {version} of the report for {month:%Y-%m}, from build {build_id}."],
    )


def _newest(connection: psycopg.Connection, month: date) -> list[Report]:
    query = """
        select version, frozen_by, frozen_at, known_at, (
            select coalesce(sum((content ->> 'line_count')::bigint), 0)::bigint from ops.monthly_report_rows as kept
            where kept.report_id = reports.report_id and mart = 'accruals' and content ->> 'basis' = 'incomplete'
        ) as incomplete_count
        from ops.monthly_reports as reports where month_start = %s order by version desc limit 1
    """
    return connection.cursor(row_factory=class_row(Report)).execute(query, [month]).fetchall()
