"""Somewhere to sort the rows of a file that may be larger than memory."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager


@contextmanager
def scratch_database() -> Iterator[sqlite3.Connection]:
    """Opens a temporary SQLite database, which keeps a few megabytes in memory and is deleted when it closes."""
    try:
        with closing(sqlite3.connect("", check_same_thread=False)) as database:
            database.execute("pragma temp_store = file")
            yield database
    except sqlite3.OperationalError as error:  # A full disk is no fault of the file, which must stay pending.
        raise OSError(f"cannot sort the rows in the temporary folder ({error})") from error
