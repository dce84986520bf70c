"""Reads what a home holds without the product's help, so that nothing is migrated on the way."""

from collections import Counter, defaultdict

import psycopg
from psycopg.sql import SQL, Identifier

COLUMNS = """
    select nspname || '.' || relname, attname, format_type(atttypid, null)
    from pg_class inner join pg_namespace on relnamespace = pg_namespace.oid
    inner join pg_attribute on attrelid = pg_class.oid
    where nspname in ('raw', 'ops', 'marts') and relkind in ('r', 'p', 'v') and not relispartition
        and attnum > 0 and not attisdropped and relname <> 'alembic_version'
    order by attnum
"""


def columns_of(settings):
    """Each table's columns, with their types."""
    tables = defaultdict(dict)
    with psycopg.connect(settings.database_url) as connection:
        for table, column, kind in connection.execute(COLUMNS):
            tables[table][column] = kind
    return dict(tables)


def rows_of(settings, columns):
    """Each table's rows, in those columns only: a later release may add others. 1.5 and 1.50 are the same."""
    rows = {}
    with psycopg.connect(settings.database_url, autocommit=True, options="-c jit=off") as connection:
        for table, kinds in columns.items():
            cells = (
                SQL("trim_scale({})::text" if kind == "numeric" else "{}::text").format(Identifier(name))
                for name, kind in kinds.items()
            )
            query = SQL("select {} from {}").format(SQL(", ").join(cells), Identifier(*table.split(".")))
            rows[table] = Counter(connection.execute(query))
    return rows


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
