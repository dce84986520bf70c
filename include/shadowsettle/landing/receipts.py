"""The archive's own record of what was received and when, from which a lost database can be made again.

It is a stored format, which every later release must read: a line of JSON for each file, in order of receipt.
"""

import fcntl
import mmap
import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Literal

import psycopg
from psycopg.rows import class_row
from pydantic import AwareDatetime, BaseModel, Field, ValidationError

from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings

FILE_NAME = "receipts.jsonl"
REGISTERED_AFTER = """
    select
        file_id, file_name, sha256, size_bytes, received_at, received_by,
        case when state = 'rejected' then reason end as fault,
        nullif(is_found_by_scan, false) as is_found_by_scan
    from ops.files where file_id > %s order by file_id
"""
HIGHEST_ID = """
    select coalesce(max(file_id), 0) from ops.files
    join unnest(%s::text[], %s::text[], %s::timestamptz[]) as receipt (sha256, file_name, received_at)
        using (sha256, file_name, received_at)
"""


class Receipt(BaseModel):
    format: Literal[1] = 1
    file_id: int
    file_name: str
    sha256: str = Field(pattern=r"^([0-9a-f]{64})?$")  # empty where the bytes could not be kept
    size_bytes: int
    received_at: AwareDatetime
    received_by: str
    fault: str | None = None  # why the file was already rejected when this was written
    is_found_by_scan: bool | None = None  # written only if true


def catch_up(settings: Settings, connection: psycopg.Connection) -> None:
    """Adds the registered files that have no receipt yet.

    Receipts follow the commit, so none is for a file that was rolled back, and the next call makes good a crash.
    """
    settings.archive.mkdir(exist_ok=True)
    with (settings.archive / FILE_NAME).open("a+b") as record:
        fcntl.flock(record, fcntl.LOCK_EX)
        last_id = _highest_id(connection, [_last_whole_line(record)])
        if not last_id:  # The last receipt is damaged, or is from another database.
            record.seek(0)
            last_id = _highest_id(connection, record)
        if new := connection.cursor(row_factory=class_row(Receipt)).execute(REGISTERED_AFTER, [last_id]).fetchall():
            record.writelines(f"{receipt.model_dump_json(exclude_none=True)}\n".encode() for receipt in new)
            record.flush()
            os.fsync(record.fileno())


def read(folder: Path) -> Iterator[Receipt]:
    """The receipts of an archive, without a last line that a crash cut short."""
    path = folder / FILE_NAME
    if not path.is_file():
        raise ShadowsettleError(f"{folder} is not an archive: it has no {FILE_NAME}.")
    with path.open("rb") as record:
        for number, line in enumerate(record, 1):
            try:
                yield Receipt.model_validate_json(line)
            except ValidationError as error:
                if not line.endswith(b"\n"):
                    return
                if any(fault["loc"] == ("format",) for fault in error.errors()):
                    cause = "a later release wrote this receipt. Upgrade shadowsettle"
                else:
                    cause = "this receipt is damaged. Mend the line, or delete it to leave its file out"
                raise ShadowsettleError(f"{path}, line {number}: {cause}.") from None


def _last_whole_line(record: IO[bytes]) -> bytes:
    """Gives the last complete line, and removes from the file any unfinished line that a crash left after it."""
    if not (size := record.seek(0, os.SEEK_END)):
        return b""
    with mmap.mmap(record.fileno(), size, access=mmap.ACCESS_READ) as content:
        end = content.rfind(b"\n") + 1
        line = content[content.rfind(b"\n", 0, max(end - 1, 0)) + 1 : end]
    if end < size:
        record.truncate(end)
    return line


def _highest_id(connection: psycopg.Connection, lines: Iterable[bytes]) -> int:
    """Gives the highest id of the registered files that these receipts describe, or 0.

    They are matched by hash, name and time, because a receipt's id could be from another database.
    """
    known = []
    for line in lines:
        with suppress(ValidationError):
            known.append(Receipt.model_validate_json(line))
    columns = [[getattr(receipt, name) for receipt in known] for name in ("sha256", "file_name", "received_at")]
    file_id: int = connection.execute(HIGHEST_ID, columns).fetchall()[0][0]
    return file_id
