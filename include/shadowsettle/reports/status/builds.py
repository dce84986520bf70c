"""Why the marts may be behind what is loaded."""

from collections.abc import Iterator

import psycopg

from shadowsettle.reports.status.gap import Gap
from shadowsettle.reports.wording import counted
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds import build_record
from shadowsettle.warehouse.builds.scope import LIVE
from shadowsettle.warehouse.project import dbt

BUILD = "Build the marts: shadowsettle run"
LAST_BUILD = """
    select build_id, published_at is not null, error from ops.builds
    where marts_schema = %s order by build_id desc limit 1
"""
LAST_PUBLISHED = (
    "select coalesce(max(build_id), 0) from ops.builds where marts_schema = %s and published_at is not null"
)
WAITING = """
    select
        (select count(*) from ops.files where state = 'loaded' and (build_id is null or build_id > %(since)s)),
        (select count(*) from ops.decisions where build_id is null or build_id > %(since)s)
"""


def gaps(settings: Settings, connection: psycopg.Connection) -> Iterator[Gap]:
    build_id, is_published, error = connection.execute(LAST_BUILD, [LIVE]).fetchone() or (0, True, None)
    published = connection.execute(LAST_PUBLISHED, [LIVE]).fetchall()[0][0]
    if error is not None:
        yield Gap(f"Build {build_id} failed, and changed no mart. {error}", "Mend the cause, then: shadowsettle run")
    elif not is_published:
        yield Gap(
            f"Build {build_id} is running, or was cut short.", "Wait for it, or finish its work: shadowsettle run"
        )
    elif published and not build_record.last_build_to_add_to(connection, dbt.fingerprint(settings)):
        yield Gap("The marts are out of date: the rules, their settings or dbt's tables have changed.", BUILD)
    counts = connection.execute(WAITING, {"since": published}).fetchall()[0]
    if waiting := [counted(count, noun) for count, noun in zip(counts, ("file", "decision"), strict=True) if count]:
        yield Gap(f"Waiting for a build: {' and '.join(waiting)}.", BUILD)
