"""Checks that a database and a home's folders are empty, so that a restore cannot replace anything."""

from pathlib import Path

import psycopg
from psycopg.sql import SQL, Identifier

from shadowsettle.errors import ShadowsettleError
from shadowsettle.warehouse import migrations
from shadowsettle.warehouse.database import _catalog

TABLES = "select schemaname, tablename from pg_tables where schemaname in ('raw', 'ops') order by tablename <> 'files'"
_OIDS = """
    select oid from pg_class where relnamespace::regnamespace || '.' || relname = any(%(names)s)
    union all
    select oid from pg_proc where pronamespace::regnamespace || '.' || proname = any(%(names)s)
"""
ADVICE = "Restore into a new home, with a new database if you set database_url. Nothing was changed."


def claim_database(connection: psycopg.Connection) -> list[Identifier]:
    """Keeps others out of raw and ops until the transaction ends. Returns their tables, which are empty."""
    names = connection.execute(TABLES).fetchall()
    tables = [Identifier(*name) for name in names]
    _require_no_rows(connection, names)  # first without the lock, which would hold up a database that is in use
    connection.execute(SQL("lock table {}").format(SQL(", ").join(tables)))
    _require_no_rows(connection, names)
    _require_nothing_else(connection)
    return tables


def require_empty_folder(folder: Path) -> None:
    if any(path.is_file() and path.stat().st_size for path in folder.rglob("*")):
        raise ShadowsettleError(f"The home is not empty: there are files in {folder}. {ADVICE}")


def _require_nothing_else(connection: psycopg.Connection) -> None:
    """Refuses a database that holds others' objects in our schemas, or objects that depend on raw or ops.

    The restore drops raw and ops, and then builds in the other schemas.
    """
    ours = {oid for (oid,) in connection.execute(_OIDS, {"names": list(migrations._names_made())})}
    if held := _catalog.contents(connection, set(_catalog.used_schemas(connection)) - {_catalog.AIRFLOW}, but=ours):
        raise ShadowsettleError(f"The database is not empty: it has {_catalog.listed(held)}. {ADVICE}")
    if theirs := sorted({name for _, name in _catalog.dependents(connection, ours)}):
        raise ShadowsettleError(
            f"The restore would drop what depends on raw or ops: {_catalog.listed(theirs)}. {ADVICE}"
        )


def _require_no_rows(connection: psycopg.Connection, names: list[tuple[str, ...]]) -> None:
    for schema, table in names:
        query = SQL("select from {} limit 1").format(Identifier(schema, table))
        if table not in ("alembic_version", "made_relations") and connection.execute(query).rowcount:
            raise ShadowsettleError(f"The database is not empty: {schema}.{table} has rows. {ADVICE}")
