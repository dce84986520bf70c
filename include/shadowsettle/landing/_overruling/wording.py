"""How a notice names another file."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import NamedTuple

import psycopg

DESK_EDIT = re.compile(r"desk_\w+_\d{8}_\d{6}\.csv")
EXAMPLES_SHOWN = 3


class Clash(NamedTuple):
    """A sentence that says how a file conflicts with another, and the other file's id."""

    other_id: int
    sentence: str


def moment(at: datetime) -> str:
    return f"{at.astimezone(UTC):%Y-%m-%d %H:%M:%S} UTC"


def named(connection: psycopg.Connection, file_id: int) -> str:
    query = "select file_name, received_by, received_at from ops.files where file_id = %s"
    name, person, received_at = connection.execute(query, [file_id]).fetchall()[0]
    what = f"the desk edit {name}" if DESK_EDIT.fullmatch(name) else name
    return f"{what} (file {file_id}, from {person}, received {moment(received_at)})"


def some(examples: Sequence[str], count: int) -> str:
    """Lists the first few examples, and says how many more there are of `count` in all."""
    shown = examples[:EXAMPLES_SHOWN]
    return "; ".join(shown) + (f"; and {count - len(shown):,} more" if count > len(shown) else "")
