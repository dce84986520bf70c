"""Rejects a file: a copy of it goes to the error queue, beside a note that says why."""

import os
import re
import shutil

import psycopg

from shadowsettle.landing import archive, process_log
from shadowsettle.settings import Settings

NAME_BYTES = 200  # leaves room for the id and the note's ending within a file system's 255


def reject(
    settings: Settings, connection: psycopg.Connection, file_id: int, reason: str, kind: str | None = None
) -> None:
    """Marks a pending file as rejected, and copies it to the error queue, unless another process has dealt with it."""
    reason = storable(reason)
    with connection.transaction():
        file = connection.execute(
            """
            update ops.files set state = 'rejected', reason = %s, kind = %s
            where file_id = %s and state = 'pending' and read_at is null
            returning file_name, sha256
            """,
            [reason, kind, file_id],
        ).fetchone()
        if file is None:
            return
        file_name, sha256 = file
        name = f"{file_id}_{file_name.encode()[-NAME_BYTES:].decode(errors='ignore').replace(os.sep, '_')}"
        settings.error_queue.mkdir(parents=True, exist_ok=True)
        copy, note = settings.error_queue / name, settings.error_queue / f"{name}.error.txt"
        try:
            if (original := archive.path_of(settings, sha256)).is_file():
                shutil.copyfile(original, copy)
            note.write_text(f"{reason}\n", encoding="utf-8")
        except OSError:  # Half a copy could be mended and sent again as if it were the whole file.
            copy.unlink(missing_ok=True)
            note.unlink(missing_ok=True)
            raise
        process_log.record(connection, process_log.current_actor(), "load", {file_id: reason})


def storable(text: str) -> str:
    """Makes text safe for PostgreSQL, which refuses NULs and bad Unicode. A name's stray bytes are read as Latin-1."""
    text = re.sub("[\udca0-\udcff]", lambda stray: chr(ord(stray[0]) - 0xDC00), text)
    return text.encode(errors="replace").decode().replace("\0", "\\0")
