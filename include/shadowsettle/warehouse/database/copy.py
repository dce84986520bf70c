"""COPY into raw, and the upkeep that goes with it: month partitions and planner statistics."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from typing import Any

import psycopg
from psycopg import sql

from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.database.packing import packed

PARTITION_COLUMNS = """
    select class.relname, attribute.attname
    from pg_partitioned_table as partitioned
    join pg_class as class on class.oid = partitioned.partrelid
    join pg_attribute as attribute on attribute.attrelid = class.oid and attribute.attnum = partitioned.partattrs[0]
    where class.relnamespace = 'raw'::regnamespace
"""
GROWN_TABLES = """
    select coalesce(pg_partition_root(oid), oid::regclass)::text
    from pg_class
    where relkind = 'r' and (relnamespace = 'raw'::regnamespace or oid = 'ops.files'::regclass)
    group by 1
    having sum(pg_relation_size(oid)) > 1.2 * sum(relpages) * current_setting('block_size')::integer
"""


class RefusedRowError(Exception):
    """PostgreSQL refused a value, so the fault is the file's and trying again will not help."""

    def __init__(self, cause: str, line_number: int | None) -> None:
        super().__init__(cause)
        self.line_number = line_number


class RawWriter:
    """Copies rows into raw within the connection's current transaction."""

    def __init__(self, settings: Settings, connection: psycopg.Connection) -> None:
        self._settings = settings
        self._connection = connection
        self._partition_columns: dict[str, str] = dict(connection.execute(PARTITION_COLUMNS).fetchall())
        self._known_months: set[tuple[str, str]] = set()

    def write(self, file_id: int, table: str, columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
        if table in self._partition_columns:
            position = columns.index(self._partition_columns[table])
            self._add_partitions(table, {row[position] for row in rows} - {None})
        stored_columns, stored_rows = packed(table, columns, rows)
        statement = copy_statement(table, ("file_id", *stored_columns))
        row: Sequence[Any] = ()
        try:
            with self._connection.cursor() as cursor, cursor.copy(statement) as copy:
                for row in stored_rows:
                    copy.write_row((file_id, *row))
        except (psycopg.DataError, psycopg.IntegrityError, psycopg.errors.ProgramLimitExceeded) as error:
            # The server reports a bad row only after later ones were sent, so its message must say which row it was.
            if error.sqlstate:
                place = re.search(rf"COPY {re.escape(table)}, \D+(\d+)", error.diag.context or "")
                row = rows[int(place[1]) - 1] if place else ()
            line_number = dict(zip(columns, row, strict=False)).get("line_number")
            raise RefusedRowError(error.diag.message_primary or str(error), line_number) from error

    def _add_partitions(self, table: str, days: Iterable[date | str]) -> None:
        """Makes any month partitions that these days lack, on a second connection so that all loaders see them."""
        missing = {(table, str(day)[:7]) for day in days} - self._known_months
        if missing:
            with connect(self._settings) as connection:
                for _, month in sorted(missing):
                    _add_partition(connection, table, date.fromisoformat(f"{month}-01"))
            self._known_months |= missing


def copy_statement(table: str, columns: Sequence[str]) -> sql.Composed:
    names = sql.SQL(", ").join(map(sql.Identifier, columns))
    return sql.SQL("copy {} ({}) from stdin").format(sql.Identifier("raw", table), names)


def _add_partition(connection: psycopg.Connection, table: str, month: date) -> None:
    """Makes one month's partition, unless it is there.

    It is made apart and attached, since `create table ... partition of` would wait for every user of the table.
    """
    name = f"{table}_{month.year:04}_{month.month:02}"
    parent, partition = sql.Identifier("raw", table), sql.Identifier("raw", name)
    with connection.transaction():
        connection.execute("select pg_advisory_xact_lock(hashtext('shadowsettle.partition'))")
        if connection.execute("select from pg_tables where schemaname = 'raw' and tablename = %s", [name]).rowcount:
            return
        connection.execute(sql.SQL("create table {} (like {} including all)").format(partition, parent))
        connection.execute(
            sql.SQL("alter table {} attach partition {} for values from ({}) to ({})").format(
                parent, partition, month, (month + timedelta(days=31)).replace(day=1)
            )
        )


def analyze_grown_tables(connection: psycopg.Connection) -> None:
    """Updates the planner's statistics for the tables that have grown.

    Autovacuum comes too late for the queries that follow a load, and never analyzes a partitioned table.
    """
    for (table,) in connection.execute(GROWN_TABLES).fetchall():
        connection.execute(sql.SQL("analyze (skip_locked) {}").format(sql.SQL(table)))
