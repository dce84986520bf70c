"""Ignoring a message's exception, and reopening it."""

from collections.abc import Collection, Sequence
from datetime import date
from uuid import UUID

import psycopg

from shadowsettle.decisions.record import record_decision, require_built
from shadowsettle.errors import UsageError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

# The latest decision comes from ops, because the mart shows it only after a build.
EXCEPTIONS = """
    select distinct message_id, exception, coalesce((
        select decided.is_ignored from ops.ignored_exceptions as decided
        where decided.message_id = found.message_id and decided.exception = found.exception
        order by decided.decision_id desc limit 1
    ), false)
    from marts.message_exceptions as found
    where mprn = %(mprn)s
        and message_type = coalesce(upper(%(message_type)s), message_type)
        and exception = coalesce(lower(%(exception)s), exception)
        and (%(read_date)s::date is null or read_date = %(read_date)s)
"""


def ignore_exceptions(
    settings: Settings,
    actor: str,
    mprn: str,
    *,
    message_type: str | None = None,
    read_date: date | None = None,
    exception: str | None = None,
    is_ignored: bool = True,
    note: str | None = None,
) -> int:
    """Marks the matching exceptions as ignored, or as open again. Returns how many that changed."""
    wanted = {"mprn": mprn, "message_type": message_type, "read_date": read_date, "exception": exception}
    with connect(settings) as connection, connection.transaction():
        require_built(connection, "marts.message_exceptions")
        found = connection.execute(EXCEPTIONS, wanted).fetchall()
        if not found:
            raise UsageError(f"No exception of MPRN {mprn} matches. See: shadowsettle export message_exceptions")
        return _ignore(connection, actor, mprn, found, is_ignored, note)


def ignore_chosen_exceptions(
    settings: Settings,
    actor: str,
    chosen: Collection[tuple[str, UUID, str]],
    *,
    is_ignored: bool = True,
    note: str | None = None,
) -> int:
    """As `ignore_exceptions`, for exceptions each named by MPRN, message id and code. All change, or none does."""
    count = 0
    with connect(settings) as connection, connection.transaction():
        require_built(connection, "marts.message_exceptions")
        for mprn in sorted({mprn for mprn, _, _ in chosen}):
            wanted = {(message_id, code) for of_mprn, message_id, code in chosen if of_mprn == mprn}
            every = {"mprn": mprn, "message_type": None, "read_date": None, "exception": None}
            found = [row for row in connection.execute(EXCEPTIONS, every) if row[:2] in wanted]
            if len(found) < len(wanted):
                raise UsageError(f"A chosen message of MPRN {mprn} no longer has that exception. Nothing was changed.")
            count += _ignore(connection, actor, mprn, found, is_ignored, note)
    return count


def _ignore(
    connection: psycopg.Connection,
    actor: str,
    mprn: str,
    found: Sequence[tuple[UUID, str, bool]],
    is_ignored: bool,
    note: str | None,
) -> int:
    changed = [(message_id, code) for message_id, code, was_ignored in found if was_ignored != is_ignored]
    if changed:
        codes = ", ".join(sorted({code for _, code in changed}))
        state = "ignored" if is_ignored else "reopened"
        message = f"MPRN {mprn}: {state} {len(changed)} of its exceptions ({codes})."
        decision_id = record_decision(connection, actor, "ignored_exceptions", state, message, note)
        connection.cursor().executemany(
            """
            insert into ops.ignored_exceptions (decision_id, message_id, mprn, exception, is_ignored)
            values (%s, %s, %s, %s, %s)
            """,
            [(decision_id, message_id, mprn, code, is_ignored) for message_id, code in changed],
        )
    return len(changed)
