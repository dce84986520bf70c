"""Finds repeats: files whose bytes came before. What a repeat is depends on how its earlier twin ended."""

from collections.abc import Sequence

import psycopg

from shadowsettle.landing import process_log
from shadowsettle.readers import Reading

UNREAD = """
    select file_id, size_bytes from ops.files
    where state = 'pending' and read_at is null and {negation} exists (
        select from ops.files as twin
        where twin.sha256 = files.sha256 and twin.file_id < files.file_id
    )
"""


def unread_originals(connection: psycopg.Connection, among: Sequence[int] | None = None) -> dict[int, int]:
    """The size of each file that can be read now, in any order."""
    query = UNREAD.format(negation="not") + "and (%(ids)s::bigint[] is null or file_id = any(%(ids)s)) order by 1"
    return dict(connection.execute(query, {"ids": None if among is None else list(among)}).fetchall())


def unread_repeats(connection: psycopg.Connection) -> list[int]:
    """The files that must be taken in order, after the originals are decided."""
    return [file_id for file_id, _ in connection.execute(UNREAD.format(negation="") + "order by 1")]


def has_undecided_twin(connection: psycopg.Connection, file_id: int) -> bool:
    query = """
        select from ops.files join ops.files as twin using (sha256)
        where files.file_id = %s and twin.file_id < files.file_id and twin.state = 'pending'
    """
    return bool(connection.execute(query, [file_id]).rowcount)


def mark_if_duplicate(connection: psycopg.Connection, file_id: int, actor: str, reading: Reading | None = None) -> bool:
    """A reference file is no duplicate when another of its kind has come since: sending it again reverts.

    Nor is a load profile whose name gives another profile than its twin's did, nor a message that was unused
    when its twin came and that a layout now reads.
    """
    reading = reading or Reading(kind="")
    twins = connection.execute(
        """
        select files.file_name, twin.file_id, twin.file_name, twin.kind, twin.received_at, %(is_reference)s and exists (
            select from ops.files as since
            where since.file_id > twin.file_id and since.file_id < files.file_id
                and since.state in ('pending', 'loaded')
                and (since.kind = twin.kind or since.raw_tables && twin.raw_tables or since.read_at is null)
        )
        from ops.files join ops.files as twin using (sha256)
        where files.file_id = %(file_id)s and twin.state = 'loaded'
            and (%(is_unused)s or twin.raw_tables is distinct from array['unused_messages'])
        order by twin.file_id desc
        """,
        {"file_id": file_id, "is_reference": reading.is_reference, "is_unused": reading.is_unused},
    ).fetchall()
    twin = next((each[1:] for each in twins if reading.subject_of(each[0]) == reading.subject_of(each[2])), None)
    if twin is None:
        return False
    twin_id, twin_name, kind, received_at, is_superseded = twin
    if is_superseded:
        return False
    reason = f"The same bytes were loaded as {twin_name} (file {twin_id}), received {received_at:%Y-%m-%d %H:%M} UTC."
    connection.execute(
        "update ops.files set state = 'duplicate', kind = %s, reason = %s where file_id = %s", [kind, reason, file_id]
    )
    process_log.record(connection, actor, "load", {file_id: reason})
    return True
