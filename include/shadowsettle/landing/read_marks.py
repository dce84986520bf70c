"""Marks files in the register as read, which hands them to the gates."""

from collections.abc import Sequence
from typing import NamedTuple

import psycopg

from shadowsettle.landing import error_queue, process_log
from shadowsettle.readers import Reading

NAMES_SHOWN = 10
MARK = """
    update ops.files
    set kind = mark.kind, raw_tables = string_to_array(mark.tables, ' '), record_count = mark.record_count,
        read_at = clock_timestamp()
    from unnest(%(ids)s::bigint[], %(kinds)s::text[], %(tables)s::text[], %(counts)s::bigint[])
        as mark (file_id, kind, tables, record_count)
    where files.file_id = mark.file_id and files.file_id = any(%(ids)s::bigint[])
"""


class Mark(NamedTuple):
    file_id: int
    reading: Reading
    tables: set[str]


def record(connection: psycopg.Connection, actor: str, marks: Sequence[Mark]) -> None:
    values = {
        "ids": [mark.file_id for mark in marks],
        "kinds": [mark.reading.kind for mark in marks],
        "tables": [" ".join(sorted(mark.tables)) for mark in marks],
        "counts": [mark.reading.record_count for mark in marks],
    }
    connection.execute(MARK, values)
    notes = {
        file_id: error_queue.storable(f"The layout does not know: {'; '.join(reading.unrecognised[:NAMES_SHOWN])}")
        for file_id, reading, _ in marks
        if reading.unrecognised
    }
    if notes:
        process_log.record(connection, actor, "load", notes)
