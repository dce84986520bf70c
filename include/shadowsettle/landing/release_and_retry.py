"""What a person can do about a file that did not load."""

from collections.abc import Collection, Sequence

import psycopg

from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.landing import archive, duplicates, gates, process_log, register
from shadowsettle.landing._overruling import notices
from shadowsettle.landing._overruling.wording import Clash
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect


class WouldOverruleError(UsageError):
    """A release was not made, because it would overrule later files that nobody has agreed to overrule."""

    def __init__(self, file_name: str, file_id: int, clashes: Sequence[Clash]) -> None:
        heading = f"Releasing {file_name} (file {file_id}) would overrule what has come since:"
        super().__init__("\n  ".join([heading, *(clash.sentence for clash in clashes)]))
        self.clashes = clashes


def release(settings: Settings, file_id: int, actor: str, may_overrule: Collection[int] | None = None) -> str:
    """Lets a held file count from now on. Returns its state: loaded, or duplicate if the same bytes already count.

    Given `may_overrule`, it raises WouldOverruleError rather than overrule a later file whose id is not among them.
    Either way, the file's reason and the log say what it overruled.
    """
    with connect(settings) as connection, connection.transaction():
        gates.lock(connection)
        file_name, *_ = _require(connection, file_id, "held", "released")
        if duplicates.mark_if_duplicate(connection, file_id, actor):
            return "duplicate"
        overruled = notices.of_release(connection, file_id)
        if may_overrule is not None and any(clash.other_id not in may_overrule for clash in overruled):
            raise WouldOverruleError(file_name, file_id, overruled)
        connection.execute(
            """
            update ops.files
            set state = 'loaded', counts_from = clock_timestamp(), reason = %s || replace(reason, %s, '')
            where file_id = %s
            """,
            [f"Released by {actor}, despite: ", f" {gates.HELD}", file_id],
        )
        process_log.record(connection, actor, "release", {file_id: f"Released by {actor}."})
        notices.note_release(connection, actor, file_id, overruled)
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
