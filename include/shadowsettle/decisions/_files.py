"""Taking a loaded file back, and setting a held or rejected one aside."""

import psycopg

from shadowsettle import _limits
from shadowsettle.decisions.record import record_decision
from shadowsettle.errors import UsageError
from shadowsettle.landing import gates, process_log
from shadowsettle.landing._overruling import reference_rows
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

SAME_BYTES = """
    select twin.file_id from ops.files inner join ops.files as twin using (sha256)
    where files.file_id = %(file_id)s and twin.file_id <> files.file_id and {condition}
    order by twin.file_id desc limit 1
"""
COUNTS_TOO = "twin.state = 'loaded'"
# A reference file may be there twice, because the later one wins. A bill or a message may not.
WOULD_COUNT_TWICE = "twin.state in ('pending', 'loaded') and not files.raw_tables <@ %(reference_tables)s"


def withdraw_file(settings: Settings, actor: str, file_id: int, *, undo: bool = False, note: str | None = None) -> str:
    """Makes a loaded file count for nothing from the next build on, or count again. Returns what to tell the person."""
    before, after = ("withdrawn", "loaded") if undo else ("loaded", "withdrawn")
    with connect(settings) as connection, connection.transaction():
        gates.lock(connection)
        name, state, _ = _file(connection, file_id)
        if state != before:
            raise UsageError(f"{name} is {state}. {_advice(connection, file_id, state, undo)}")
        if undo and (twin := _twin(connection, file_id, WOULD_COUNT_TWICE)):
            raise UsageError(f"{name} came again, and counts as file {twin}. Withdraw that one first.")
        message = f"{name} counts again." if undo else f"{name} is withdrawn, and counts for nothing."
        decision_id = record_decision(connection, actor, "file_withdrawals", after, message, note, file_id)
        connection.execute(
            "insert into ops.file_withdrawals (decision_id, file_id, is_withdrawn) values (%s, %s, %s)",
            [decision_id, file_id, not undo],
        )
        connection.execute("update ops.files set state = %s where file_id = %s", [after, file_id])
        if not undo and (twin := _twin(connection, file_id, COUNTS_TOO)):
            message += f" The same bytes still count as file {twin}."
    return message


def dismiss_file(settings: Settings, actor: str, file_id: int, *, undo: bool = False, note: str | None = None) -> str:
    """Stops a held or rejected file asking for attention, or lets it again. Returns what to tell the person."""
    _limits.require("The note", _limits.note, note)
    with connect(settings) as connection, connection.transaction():
        name, state, is_dismissed = _file(connection, file_id)
        if state not in ("held", "rejected"):
            raise UsageError(f"{name} is {state}. Only a held or rejected file can be dismissed.")
        if is_dismissed != undo:
            raise UsageError(f"{name} is {'already' if is_dismissed else 'not'} dismissed.")
        message = f"{name} is no longer dismissed." if undo else f"{name} is dismissed. It still counts for nothing."
        connection.execute("update ops.files set is_dismissed = %s where file_id = %s", [not undo, file_id])
        process_log.record(connection, actor, "dismiss", {file_id: f"{message} Note: {note}" if note else message})
    return message


def _file(connection: psycopg.Connection, file_id: int) -> tuple[str, str, bool]:
    query = "select file_name, state, is_dismissed from ops.files where file_id = %s for no key update"
    if (file := connection.execute(query, [file_id]).fetchone()) is None:
        raise UsageError(f"There is no file {file_id}.")
    return f"{file[0]} (file {file_id})", file[1], file[2]


def _twin(connection: psycopg.Connection, file_id: int, condition: str) -> int | None:
    values = {"file_id": file_id, "reference_tables": list(reference_rows.TABLES)}
    twin = connection.execute(SAME_BYTES.format(condition=condition), values).fetchone()
    return twin[0] if twin else None


def _advice(connection: psycopg.Connection, file_id: int, state: str, undo: bool) -> str:
    if undo:
        return "There is no withdrawal to undo."
    if state in ("held", "rejected"):
        return "It counts for nothing already. To stop it asking for attention, dismiss it."
    if state == "duplicate" and (twin := _twin(connection, file_id, COUNTS_TOO)):
        return f"Its bytes count as file {twin}, so withdraw that one."
    return "Only a loaded file can be withdrawn."
