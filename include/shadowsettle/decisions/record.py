"""What every decision does: it checks that there is a build to decide about, and notes who decided."""

import psycopg

from shadowsettle import _limits
from shadowsettle.errors import ShadowsettleError


def require_built(connection: psycopg.Connection, table: str) -> None:
    if not connection.execute("select where to_regclass(%s) is not null", [table]).rowcount:
        raise ShadowsettleError("The marts have not been built yet. Build them with: shadowsettle run")


def record_decision(
    connection: psycopg.Connection,
    actor: str,
    ops_table: str,
    state: str,
    message: str,
    note: str | None,
    file_id: int | None = None,
) -> int:
    """Records and logs who decided. Gives the decision's id, for the rows of `ops_table` that hold its details."""
    _limits.require("The note", _limits.note, note)
    connection.execute(
        "insert into ops.process_log (actor, step, state, message, file_id) values (%s, 'decide', %s, %s, %s)",
        [actor, state, f"{message} Note: {note}" if note else message, file_id],
    )
    query = "insert into ops.decisions (ops_table, decided_by, note) values (%s, %s, %s) returning decision_id"
    decision_id: int = connection.execute(query, [ops_table, actor, note]).fetchall()[0][0]
    return decision_id
