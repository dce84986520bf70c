"""Reads the published marts for a report."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from psycopg import Cursor
from psycopg.rows import dict_row

from shadowsettle.settings import Settings
from shadowsettle.warehouse.connection import connect

Row = dict[str, Any]
Marts = Cursor[Row]


@contextmanager
def open_marts(settings: Settings) -> Iterator[Marts | None]:
    """A cursor whose queries all see the same build, or None when no build has been published."""
    with connect(settings) as connection, connection.transaction(), connection.cursor(row_factory=dict_row) as cursor:
        cursor.execute("set transaction isolation level repeatable read, read only")
        found = cursor.execute("select 1 where to_regclass('marts.invoice_variances') is not null").fetchone()
        yield cursor if found else None
