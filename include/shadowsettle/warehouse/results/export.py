"""Writes a mart as CSV. PostgreSQL formats and streams it, so a mart of any size needs little memory here."""

from typing import BinaryIO

from psycopg import sql

from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.formula_guard import FORMULA
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.results._filters import Filters
from shadowsettle.warehouse.results._states import BIGGEST_FIRST, FINDINGS_WITH_STATE, STATE_COLUMNS

COLUMNS = """
    select tables.relname, columns.attname, types.typname, types.typcategory
    from pg_class as tables
    join pg_namespace as schemas on tables.relnamespace = schemas.oid
    join pg_attribute as columns on tables.oid = columns.attrelid
    join pg_type as types on columns.atttypid = types.oid
    where schemas.nspname = %s and tables.relkind in ('r', 'p', 'v', 'm') and not tables.relispartition
        and columns.attnum > 0 and not columns.attisdropped
    order by tables.relname, columns.attnum
"""

# The types whose own text is not the form that exports promise.
FORMATS = {
    "bool": sql.SQL("{}::text"),
    "float4": sql.SQL("{}::text::numeric"),
    "float8": sql.SQL("{}::text::numeric"),
    "timestamp": sql.SQL("""to_char({}, 'YYYY-MM-DD"T"HH24:MI:SS"Z"')"""),
    "timestamptz": sql.SQL("""to_char({} at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"')"""),
}
# Puts an apostrophe before text that a spreadsheet would take for a formula. Testing the first character spares most
# cells the regular expression.
TEXT = sql.SQL(
    "case when ascii({0}) in (9, 10, 13, 32, 43, 45, 61, 64) and {0} ~ {formula} then '''' || {0} else {0} end"
)
NUMBERS_AND_DATES = {"N", "D"}  # in pg_type.typcategory


def export_mart(
    settings: Settings, mart: str, output: BinaryIO, *, schema: str = "marts", filters: Filters | None = None
) -> None:
    """Write a table or view, sorted by its columns from left to right whatever the server's locale."""
    _export(settings, mart, output, schema, filters or Filters(), with_state=False)


def _export(settings: Settings, mart: str, output: BinaryIO, schema: str, filters: Filters, with_state: bool) -> None:
    """`findings` can be filtered by its state, and `with_state` writes that too."""
    with connect(settings) as connection, connection.transaction():
        catalogue = connection.execute(COLUMNS, [schema]).fetchall()
        if not catalogue:
            raise ShadowsettleError("No marts have been built yet. Build them with: shadowsettle run PATH...")
        columns = [tuple(column) for table, *column in catalogue if table == mart]
        if not columns:
            marts = ", ".join(sorted({table for table, *_ in catalogue}))
            raise UsageError(f'There is no mart named "{mart}". The marts are: {marts}.')
        source: sql.Composable = sql.Identifier(schema, mart)
        added: tuple[tuple[str, str, str], ...] = ()
        if mart == "findings" and (with_state or filters.state):
            connection.execute(sql.SQL("set local search_path = {}").format(sql.Identifier(schema)))
            source, added = sql.SQL(FINDINGS_WITH_STATE), STATE_COLUMNS
        statement = sql.SQL(
            "copy (select {} from {} as mart where {} order by {}) to stdout (format csv, header, encoding 'UTF8')"
        ).format(
            sql.SQL(", ").join(_formatted(*column) for column in (*columns, *(added if with_state else ()))),
            source,
            filters.condition(mart, [name for name, *_ in (*columns, *added)]),
            sql.SQL(BIGGEST_FIRST)
            if with_state
            else sql.SQL(", ").join(_sort_key(name, category) for name, _, category in columns),
        )
        with connection.cursor().copy(statement) as copy:
            for block in copy:
                output.write(block)


def _formatted(name: str, type_name: str, category: str) -> sql.Composed:
    form = TEXT if category == "S" else FORMATS.get(type_name, sql.SQL("{}"))
    value = form.format(sql.Identifier("mart", name), formula=FORMULA)
    return sql.SQL("{} as {}").format(value, sql.Identifier(name))


def _sort_key(name: str, category: str) -> sql.Composed:
    key = sql.SQL("{}") if category in NUMBERS_AND_DATES else sql.SQL('{}::text collate "C"')
    return key.format(sql.Identifier("mart", name))
