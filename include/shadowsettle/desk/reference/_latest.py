"""A key's rows as they will stand once the files that are waiting have been loaded and built."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import groupby
from typing import Any

from shadowsettle.desk.reference import rate_rows
from shadowsettle.desk.reference.tables import RATES, Table
from shadowsettle.desk.visit import Row, Visit
from shadowsettle.errors import ShadowsettleError
from shadowsettle.landing import archive
from shadowsettle.layouts import load_layouts
from shadowsettle.readers import read_file

# The unread files to look in: all the desk's own, and the latest small tables that came another way. Of the latter, any
# whose bytes came before is left out, since it may turn out to be a duplicate.
UNREAD = """
    with unread as (
        select file_id, file_name, sha256, size_bytes, received_by, received_at, state from ops.files
        where state = 'pending' and read_at is null
    )
    select * from unread where starts_with(file_name, 'desk_' || %s || '_')
    union
    (
        select * from unread
        where file_name ~* '[.](csv|tsv|txt|xlsx?|ods)$' and size_bytes < 1000000 and not exists (
            select from ops.files where files.sha256 = unread.sha256 and files.file_id < unread.file_id
        )
        order by file_id desc limit 20
    )
"""
LAST_BUILD = "select max(build_id) from ops.builds where marts_schema = 'marts' and published_at is not null"
UNBUILT = f"select file_id from ops.files where file_id = any(%s) and coalesce(build_id > ({LAST_BUILD}), true)"


def versions(desk: Visit, table: Table, identity: Mapping[str, Any]) -> list[Row]:
    """What each file that counts, or soon will, says of the key. The oldest comes first."""
    key = _key(table, identity)
    read = [row for row in desk.rows(table.versions, key) if row["state"] in ("loaded", "pending") and not row["fault"]]
    unread = [row for row in _unread_rows(desk, table) if _folded(table, row) == _folded(table, key)]
    return sorted([*read, *unread], key=lambda row: (row["file_id"], row["line_number"]))


def rows(desk: Visit, table: Table, identity: Mapping[str, Any]) -> list[Row]:
    """The key's rows, in the shape of `table.rows`."""
    order = ", ".join(table.key + table.within_key)
    held = desk.rows(f"select * from {table.rows} where {table.is_key} order by {order}", _key(table, identity))
    stated = versions(desk, table, identity)
    if table is not RATES:
        is_waiting = stated and stated[-1]["state"] == "pending"
        return _in_force(table, stated[-1:]) if is_waiting else held
    unbuilt = {row["file_id"] for row in desk.rows(UNBUILT, [[row["file_id"] for row in stated]])}
    for file_id, of_file in groupby(stated, lambda row: row["file_id"]):
        if file_id in unbuilt:
            sent = list(of_file)
            held = [*rate_rows._outside(held, sent), *_in_force(table, sent)]
    return held


def last_withdrawal(desk: Visit, table: Table, identity: Mapping[str, Any]) -> Row | None:
    """The latest decision to withdraw a whole file that has rows for the key, or to undo that."""
    query = f"""
        select file_id, is_withdrawn, decided_by, decided_at, coalesce(build_id > ({LAST_BUILD}), true) as is_unbuilt
        from ops.file_withdrawals inner join ops.decisions using (decision_id)
        where file_id in (select file_id from raw.{table.name} where {table.is_key})
        order by decision_id desc limit 1
    """
    return next(iter(desk.rows(query, _key(table, identity))), None)


def _in_force(table: Table, sent: list[Row]) -> list[Row]:
    return [
        {name: row.get(name) for name in table.columns} | {"source": row["file_name"]}
        for row in sent
        if not row.get("withdrawn")
    ]


def _unread_rows(desk: Visit, table: Table) -> Iterator[Row]:
    files = desk.rows(UNREAD, [table.name])
    layouts = load_layouts(desk.settings.layouts_dir)
    for file in files:
        # A file that cannot be read will be rejected, and change nothing.
        with suppress(ShadowsettleError, OSError):
            reading = read_file(archive.path_of(desk.settings, file["sha256"]), file["file_name"], layouts)
            yield from [
                dict.fromkeys(table.columns) | dict(zip(batch.columns, row, strict=True)) | file
                for batch in reading.batches
                if batch.table == table.name
                for row in batch.rows
            ]


def _key(table: Table, identity: Mapping[str, Any]) -> dict[str, Any]:
    return {name: identity.get(name) or None for name in table.key}


def _folded(table: Table, row: Mapping[str, Any]) -> list[str]:
    return [row[name] or "" if name in table.exact else (row[name] or "").upper() for name in table.key]
