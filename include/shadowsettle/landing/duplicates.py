"""Finds repeats, which are files with the same bytes as an earlier file (their twin).

Whether a repeat is a duplicate depends on what became of its twin. A file that is not a repeat is an original.
"""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

import psycopg
from psycopg.rows import class_row

from shadowsettle.landing import process_log
from shadowsettle.readers import Reading

UNREAD = """
    select file_id, size_bytes from ops.files
    where state = 'pending' and read_at is null and {negation} exists (
        select from ops.files as twin
        where twin.sha256 = files.sha256 and twin.file_id < files.file_id
    )
"""
TWINS = """
    select
        files.file_name as new_name, files.is_found_by_scan, twin.file_id, twin.file_name as name, twin.kind,
        twin.received_at, twin.state = 'withdrawn' as is_withdrawn,
        %(is_reference)s and exists (
            select from ops.files as since
            where since.file_id > twin.file_id and since.file_id < files.file_id
                and since.state in ('pending', 'loaded')
                and (since.kind = twin.kind or since.raw_tables && twin.raw_tables or since.read_at is null)
        ) as is_superseded
    from ops.files join ops.files as twin using (sha256)
    where files.file_id = %(file_id)s and twin.state in ('loaded', 'withdrawn')
        and (%(is_unused)s or twin.raw_tables is distinct from array['unused_messages'])
    -- A bill or message must never count twice, so there a twin that counts comes before any withdrawn one.
    order by twin.state = 'loaded' and not %(is_reference)s desc, twin.file_id desc
"""
LATER_VERSION = """
    select max(later.file_id) from ops.files as twin
    join ops.files as later on later.file_id > twin.file_id and later.raw_tables && twin.raw_tables
    where twin.file_id = %s and later.file_name = %s and later.state = 'loaded'
"""


class _Twin(NamedTuple):
    """An earlier file with the bytes of a new one. The first two fields are the new file's."""

    new_name: str
    is_found_by_scan: bool
    file_id: int
    name: str
    kind: str
    received_at: datetime
    is_withdrawn: bool
    is_superseded: bool


def unread_originals(connection: psycopg.Connection, among: Sequence[int] | None = None) -> dict[int, int]:
    """Gives the size, by id, of each unread file that is not a repeat. These can be read in any order."""
    query = UNREAD.format(negation="not") + "and (%(ids)s::bigint[] is null or file_id = any(%(ids)s)) order by 1"
    return dict(connection.execute(query, {"ids": None if among is None else list(among)}).fetchall())


def unread_repeats(connection: psycopg.Connection) -> list[int]:
    """Gives the ids of the unread repeats. They must be read in order, after the originals have been gated."""
    return [file_id for file_id, _ in connection.execute(UNREAD.format(negation="") + "order by 1")]


def has_undecided_twin(connection: psycopg.Connection, file_id: int) -> bool:
    query = """
        select from ops.files join ops.files as twin using (sha256)
        where files.file_id = %s and twin.file_id < files.file_id and twin.state = 'pending'
    """
    return bool(connection.execute(query, [file_id]).rowcount)


def mark_if_duplicate(connection: psycopg.Connection, file_id: int, actor: str, reading: Reading | None = None) -> bool:
    """Marks a file as a duplicate if a twin of it was loaded, and says whether it did.

    A file that a person sends again is not a duplicate if its twin was withdrawn, or if it is a reference file and
    another of its kind has come since. Sending it makes it count again. Finding it again in a folder never does.

    Nor is a load profile a duplicate if its name gives another profile than its twin's did, nor a message that was
    unused when its twin came and that a layout now reads. `reading` is None when a held file is being released.
    """
    if (twin := _counting_twin(connection, file_id, reading)) is None:
        return False
    reason = _reason(connection, twin)
    connection.execute(
        "update ops.files set state = 'duplicate', kind = %s, reason = %s where file_id = %s",
        [twin.kind, reason, file_id],
    )
    process_log.record(connection, actor, "load", {file_id: reason})
    return True


def _counting_twin(
    connection: psycopg.Connection, file_id: int, reading: Reading | None, register: str = "ops.files"
) -> _Twin | None:
    """The twin that makes the file a duplicate. A plan passes its own stand-in for the register."""
    is_release, reading = reading is None, reading or Reading(kind="")
    values = {"file_id": file_id, "is_reference": reading.is_reference, "is_unused": reading.is_unused}
    with connection.cursor(row_factory=class_row(_Twin)) as cursor:
        twins = cursor.execute(TWINS.replace("ops.files", register), values).fetchall()
    twin = next((each for each in twins if reading.subject_of(each.new_name) == reading.subject_of(each.name)), None)
    if twin and (twin.is_withdrawn or twin.is_superseded) and (is_release or not twin.is_found_by_scan):
        return None
    return twin


def _reason(connection: psycopg.Connection, twin: _Twin) -> str:
    """Words the reason for a duplicate. A reason that starts with the file's name is printed by the load."""
    came = f"{twin.name} (file {twin.file_id}), received {twin.received_at:%Y-%m-%d %H:%M} UTC"
    if twin.is_withdrawn:
        return (
            f"{twin.new_name}: the same bytes came as {came}, which was withdrawn, so they count for nothing. "
            f"To undo that: shadowsettle withdraw {twin.file_id} --undo"
        )
    if not twin.is_superseded:
        return f"The same bytes were loaded as {came}."
    # The file may have been edited and then put back as it was, by someone who expects that to count.
    [(version_id,)] = connection.execute(LATER_VERSION, [twin.file_id, twin.new_name])
    if version_id:
        return (
            f"{twin.new_name}: the same bytes were loaded as {came}, and another version has come since as file "
            f"{version_id}, which stands. To go back to this one, name the file and not its folder."
        )
    return f"The same bytes were loaded as {came}. They were found again in a folder, so they undo no later change."
