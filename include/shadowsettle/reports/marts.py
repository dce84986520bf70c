"""Reads the published marts for a report."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from psycopg import Cursor
from psycopg.rows import dict_row
from psycopg.sql import SQL, Identifier

from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds.scope import LIVE
from shadowsettle.warehouse.database.connection import connect

Row = dict[str, Any]
Marts = Cursor[Row]


@contextmanager
def open_marts(settings: Settings, schema: str = LIVE) -> Iterator[Marts | None]:
    """A cursor whose queries all see the same build, or None when no build has been published.

    Queries name a mart without its schema, so that they serve a snapshot too.
    """
    with connect(settings) as connection, connection.transaction(), connection.cursor(row_factory=dict_row) as cursor:
        cursor.execute("set transaction isolation level repeatable read, read only")
        cursor.execute(SQL("set local search_path = {}").format(Identifier(schema)))
        found = cursor.execute("select 1 where to_regclass('invoice_variances') is not null").fetchone()
        yield cursor if found else None
