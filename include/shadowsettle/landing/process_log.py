"""The record of who did what to which file."""

import getpass
import os
from collections.abc import Mapping

import psycopg


def current_actor() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        return f"uid {os.getuid()}"


def record(connection: psycopg.Connection, actor: str, step: str, messages: Mapping[int, str]) -> None:
    """Logs a message for each file id, with the state that the file is now in."""
    connection.execute(
        """
        insert into ops.process_log (actor, step, state, file_id, message)
        select %s, %s, files.state, file_id, entry.message
        from unnest(%s::bigint[], %s::text[]) as entry (file_id, message)
        join ops.files using (file_id)
        order by file_id
        """,
        [actor, step, list(messages), list(messages.values())],
    )
