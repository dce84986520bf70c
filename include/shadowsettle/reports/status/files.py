"""Files and rows that came, and do not count."""

from collections.abc import Iterator

import psycopg
from psycopg.sql import SQL, Identifier

from shadowsettle.landing.suites import read_checks
from shadowsettle.reports.status.gap import Gap
from shadowsettle.reports.wording import counted
from shadowsettle.settings import Settings

FILES_SHOWN = 5

STOPPED = """
    select file_id, file_name, state, reason, is_corrected from ops.stopped_files()
    where not is_dismissed
    order by file_id desc
"""
REMEDIES = {
    "held": "Load a corrected file, or let this one count: shadowsettle release {}",
    "rejected": "Load a corrected file. Or correct its layout, then: shadowsettle retry {}",
}

# The rows whose key no later file has stated again.
SET_ASIDE = """
    with faults as (
        select faults.*, files.file_name from ops.reference_faults as faults join ops.files using (file_id)
        where raw_table = %(table)s and files.state = 'loaded'
    ),
    later as (
        select file_id, {key} as row_key from {table}
        where file_id in (
            select file_id from ops.files where state = 'loaded' and file_id > (select min(file_id) from faults)
        )
    )
    select file_name, line_number, detail, count(*) over () from faults
    where not exists (select from later where later.row_key = faults.row_key and later.file_id > faults.file_id)
    order by file_id desc, line_number
    limit 1
"""


def gaps(settings: Settings, connection: psycopg.Connection) -> Iterator[Gap]:
    if pending := connection.execute("select count(*) from ops.files where state = 'pending'").fetchall()[0][0]:
        yield Gap(
            f"Received, and not yet loaded: {counted(pending, 'file')}.", "Unless a load is running: shadowsettle run"
        )
    yield from _stopped(connection)
    yield from _set_aside(settings, connection)


def _stopped(connection: psycopg.Connection) -> Iterator[Gap]:
    files = connection.execute(STOPPED).fetchall()
    standing = [file for *file, is_followed in files if not is_followed]
    for file_id, name, state, reason in standing[:FILES_SHOWN]:
        message = reason if reason.startswith(name) else f"{name}: {reason}"
        remedy = f"{REMEDIES[state].format(file_id)}. If it is not wanted: shadowsettle dismiss {file_id}"
        yield Gap(f"{state.capitalize()}: {message}", remedy)
    if more := len(standing[FILES_SHOWN:]):
        yield Gap(f"Held or rejected before those: {counted(more, 'file')}.", "List them: shadowsettle export files")
    if followed := [f"{name} (file {file_id})" for file_id, name, *_, is_followed in files if is_followed]:
        count, latest = counted(len(followed), "file"), ", ".join(followed[:FILES_SHOWN])
        yield Gap(f"Held or rejected, and followed by a corrected copy: {count}. The latest: {latest}.")


def _set_aside(settings: Settings, connection: psycopg.Connection) -> Iterator[Gap]:
    tables = [
        table for (table,) in connection.execute("select distinct raw_table from ops.reference_faults order by 1")
    ]
    checks = read_checks(settings.expectations_dir) if tables else []
    keys = {check.table: check.key for check in checks if check.on_failure == "set_key_aside"}
    for table in tables:
        key = SQL(keys.get(table, "null::text").replace("%", "%%"))
        query = SQL(SET_ASIDE).format(key=key, table=Identifier("raw", table))
        for name, line, detail, count in connection.execute(query, {"table": table}).fetchall():
            yield Gap(
                f"Set aside from {table}: {counted(count, 'row')}, such as {name}, line {line}: {detail}.",
                "Correct them and load the file again. For all of them: shadowsettle export reference_faults",
            )
