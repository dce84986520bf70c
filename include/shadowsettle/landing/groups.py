"""Reads many small files in one transaction, because a transaction and its COPYs cost more than reading such a file.

This is only a short cut. A file that it does not load is left as it was, for the loader to take on its own.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import psycopg

from shadowsettle.landing import archive, read_marks
from shadowsettle.layouts import Layouts
from shadowsettle.readers import read_file
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.copy import copy_statement
from shadowsettle.warehouse.database.packing import packed

GROUP_FILES = 250
SMALL_BYTES = 50_000
CLAIM = """
    select file_id, file_name, sha256 from ops.files
    where file_id = any(%s) and state = 'pending' and read_at is null and size_bytes <= %s
    order by file_id
    for no key update skip locked
"""

Rows = Mapping[tuple[str, tuple[str, ...]], list[tuple[Any, ...]]]


def load_small_files(
    settings: Settings, connection: psycopg.Connection, layouts: Layouts, actor: str, file_ids: Sequence[int]
) -> set[int]:
    """Loads the small files among these in one transaction, and gives the ids of those loaded.

    None is loaded if PostgreSQL refuses a row, or has no partition yet for a row's month.
    """
    rows: Rows = defaultdict(list)
    marks = []
    with suppress(psycopg.Error, UnicodeError):
        with connection.transaction():
            for file_id, file_name, sha256 in connection.execute(CLAIM, [list(file_ids), SMALL_BYTES]).fetchall():
                try:
                    reading = read_file(archive.path_of(settings, sha256), file_name, layouts)
                    batches = [batch for batch in reading.batches if batch.rows]
                except Exception:  # The loader meets the same fault, and reports it.
                    continue
                for table, columns, own in batches:
                    rows[table, columns].extend((file_id, *row) for row in own)
                marks.append(read_marks.Mark(file_id, reading, {batch.table for batch in batches}))
            _copy(connection, rows)
            read_marks.record(connection, actor, marks)
        return {mark.file_id for mark in marks}
    return set()


def _copy(connection: psycopg.Connection, rows: Rows) -> None:
    for (table, columns), own in rows.items():
        stored_columns, stored_rows = packed(table, ("file_id", *columns), own)
        with connection.cursor() as cursor, cursor.copy(copy_statement(table, stored_columns)) as copy:
            for row in stored_rows:
                copy.write_row(row)
