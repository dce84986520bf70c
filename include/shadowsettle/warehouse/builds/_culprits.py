"""Says which file a failed build may have failed on. A file loaded before there were limits can hold anything."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psycopg
from psycopg.sql import SQL, Composed, Identifier

from shadowsettle import _limits
from shadowsettle.errors import ShadowsettleError
from shadowsettle.warehouse.builds.scope import LIVE

FILES_SHOWN = 5
REMEDY = "To make a file count for nothing, and let builds go on: shadowsettle withdraw"

# dbt passes on only PostgreSQL's words. These are for a value that it cannot take, and the last is a failed dbt test.
_ABOUT_DATA = re.compile(
    r"index row|out of range|overflow|invalid input|too long|division by zero|violates|range lower bound"
    r"|more than one row|configured to fail"
)
_NOT_YET_BUILT = """
    select file_id, file_name, raw_tables from ops.files
    where state = 'loaded' and build_id > (
        select coalesce(max(build_id), 0) from ops.builds where marts_schema = %s and published_at is not null
    )
    order by file_id desc
"""
_COLUMNS = """
    select table_name, column_name, data_type from information_schema.columns
    where table_schema = 'raw' and table_name = any(%s) and data_type in ('text', 'jsonb', 'numeric')
        and column_name not in ('statuses', 'stray_values', 'interval_fault', 'detail')
    order by table_name, ordinal_position
"""
_FREE_TEXT = ("name", "registers", "detail_unit")
_FIRST_FAULTS = SQL("""
    select distinct on (file_id) file_id, line_number, {value} from {table}
    where file_id = any(%s) and {is_past_limit}
    order by file_id, line_number
""")


@contextmanager
def named(connection: psycopg.Connection) -> Iterator[None]:
    """Adds the likely files, and the remedy, to a failure on data. Any other failure passes as it is."""
    try:
        yield
    except (ShadowsettleError, psycopg.DataError, psycopg.errors.ProgramLimitExceeded) as error:
        if isinstance(error, psycopg.Error) or _ABOUT_DATA.search(str(error)):
            with suppress(psycopg.Error):
                if advice := describe(connection):
                    raise ShadowsettleError(f"{error}\n{advice}") from error
        raise


def describe(connection: psycopg.Connection) -> str | None:
    """Looks only at the files that no published build has seen, since the others have been built."""
    files = connection.execute(_NOT_YET_BUILT, [LIVE]).fetchall()
    if not files:
        return None
    names = {file_id: file_name for file_id, file_name, _ in files}
    faults = _faults(connection, list(names), sorted({table for _, _, tables in files for table in tables}))
    if faults:
        opening = "These files hold a value past a limit, which is the likely cause:"
        lines = [f"  file {file_id}, {names[file_id]}, {fault}" for file_id, fault in sorted(faults.items())]
    else:
        opening = "The cause may be in one of the files that are new since the last build that succeeded:"
        lines = [f"  file {file_id}, {name}" for file_id, name in names.items()]
    more = [f"  and {len(lines) - FILES_SHOWN:,} more"] if len(lines) > FILES_SHOWN else []
    file_id = next(iter(faults or names)) if len(lines) == 1 else "FILE_ID"
    return "\n".join([opening, *lines[:FILES_SHOWN], *more, f"{REMEDY} {file_id}"])


def _faults(connection: psycopg.Connection, file_ids: list[int], tables: list[str]) -> dict[int, str]:
    faults: dict[int, str] = {}
    for table, column, data_type in connection.execute(_COLUMNS, [tables]).fetchall():
        value, is_past_limit = _test_of(column, data_type)
        query = _FIRST_FAULTS.format(value=value, table=Identifier("raw", table), is_past_limit=is_past_limit)
        check_text = _limits.text if column in _FREE_TEXT else _limits.identifier
        for file_id, line_number, found in connection.execute(query, [file_ids]):
            try:
                check_text(found) if isinstance(found, str) else _limits.number(found)
            except ValueError as error:
                faults.setdefault(file_id, f"line {line_number}, {column}: {error}")
    return faults


def _test_of(column: str, data_type: str) -> tuple[Identifier | Composed, Composed]:
    """The value to show, and the condition that it is past its limit. Of a GB record, that is its longest field."""
    value: Identifier | Composed = Identifier(column)
    if data_type == "numeric":
        return value, SQL("abs({}) >= {}").format(value, 10**_limits.WHOLE_DIGITS)
    if data_type == "jsonb":
        longest = "(select value from jsonb_each_text({}) where key <> 'details' order by length(value) desc limit 1)"
        value = SQL(longest).format(value)
    most = _limits.TEXT_CHARACTERS if column in _FREE_TEXT else _limits.IDENTIFIER_CHARACTERS
    return value, SQL("length({}) > {}").format(value, most)
