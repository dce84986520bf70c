"""What a person can do about a file that did not load."""

import psycopg

from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.landing import archive, duplicates, gates, process_log, register
from shadowsettle.settings import Settings
from shadowsettle.warehouse.connection import connect


def release(settings: Settings, file_id: int, actor: str) -> str:
    """Lets a held file count from now on. Returns its state: loaded, or duplicate if the same bytes already count."""
    with connect(settings) as connection, connection.transaction():
        gates.lock(connection)
        _require(connection, file_id, "held", "released")
        if duplicates.mark_if_duplicate(connection, file_id, actor):
            return "duplicate"
        connection.execute(
            """
            update ops.files
            set state = 'loaded', counts_from = clock_timestamp(), reason = %s || replace(reason, %s, '')
            where file_id = %s
            """,
            [f"Released by {actor}, despite: ", f" {gates.HELD}", file_id],
        )
        process_log.record(connection, actor, "release", {file_id: f"Released by {actor}."})
    return "loaded"


def retry(settings: Settings, file_id: int, actor: str) -> int:
    """Registers a rejected file's bytes anew, say after its layout was corrected. Returns the pending file's id."""
    with connect(settings) as connection, connection.transaction():
        file_name, sha256, size_bytes = _require(connection, file_id, "rejected", "retried")
        if not archive.path_of(settings, sha256).is_file():
            raise ShadowsettleError(f"{file_name} is not in the archive. Send the file again.")
        arrival = register.Arrival(file_name, sha256, size_bytes, f"the archive, as a retry of file {file_id}")
        [new_id] = register.enter(settings, connection, [arrival], actor)
        process_log.record(connection, actor, "retry", {file_id: f"Retried as file {new_id}."})
    return new_id


def _require(connection: psycopg.Connection, file_id: int, wanted: str, done: str) -> tuple[str, str, int]:
    query = "select state, file_name, sha256, size_bytes from ops.files where file_id = %s"
    file = connection.execute(query, [file_id]).fetchone()
    if file is None:
        raise UsageError(f"There is no file {file_id}.")
    state, file_name, sha256, size_bytes = file
    if state != wanted:
        raise UsageError(f"{file_name} (file {file_id}) is {state}. Only a {wanted} file can be {done}.")
    return file_name, sha256, size_bytes
