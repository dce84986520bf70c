"""Opens zip and gzip files."""

import gzip
import io
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import IO, Any, BinaryIO

from shadowsettle.readers import limits
from shadowsettle.readers.errors import ReadError

_ZIP_END, _ZIP64_END = b"PK\x05\x06", b"PK\x06\x06"
_ZIP64_END_BYTES = 76  # with the locator that follows it
_ZIP = (b"PK\x03\x04", _ZIP_END)
_GZIP = b"\x1f\x8b"
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "META-INF/manifest.xml"}
# zipfile raises RuntimeError for a password, and ValueError for a name or an offset that makes no sense.
_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, struct.error, EOFError, RuntimeError, ValueError)


def unpack(path: Path, file_name: str) -> Iterator[tuple[str, BinaryIO]]:
    """The name and bytes of each file in a zip or gzip, or else of the file itself.

    A stream is open until the next is asked for. Reading a damaged one raises `ReadError`.
    """
    start, size = _start(path), path.stat().st_size
    limits.check_file_size(file_name, size)
    if start.startswith(_GZIP):
        with gzip.open(path) as packed:
            name = file_name[:-3] if file_name.lower().endswith(".gz") else file_name
            yield name, io.BufferedReader(_Member(packed, file_name, size))
    elif start.startswith(_ZIP) and not is_workbook(path):
        yield from _unzip(path, file_name, size)
    else:
        with path.open("rb") as stream:
            yield file_name, stream


def is_workbook(path: Path) -> bool:
    start = _start(path)
    if not start.startswith(_ZIP):
        return start == _OLD_WORKBOOK
    try:
        with open_zip(path, path.name) as archive:
            return not _WORKBOOK_PARTS.isdisjoint(archive.namelist())
    except ReadError:
        return False


def is_packed(start: bytes) -> bool:
    return start.startswith((*_ZIP, _GZIP))


@contextmanager
def open_zip(path: Path, file_name: str) -> Iterator[zipfile.ZipFile]:
    """Opens a zip, once its index is found whole and within the limits. Any damage raises `ReadError`."""
    try:
        count, index_bytes = _stated_index(path)
        if count > limits.ZIP_MEMBERS or index_bytes > limits.ZIP_INDEX_BYTES:
            limit = f"{limits.ZIP_MEMBERS:,} files, or {limits.size_text(limits.ZIP_INDEX_BYTES)} of their names"
            raise ReadError.at(file_name, None, f"the zip lists more than the limit of {limit}; split it")
        with zipfile.ZipFile(path) as archive:
            members, size = archive.infolist(), path.stat().st_size
            offsets = [member.header_offset for member in members] or [0]
            # A zip that is cut just after a workbook in it would otherwise pass for that workbook.
            if len(members) != count or min(offsets) != 0 or max(offsets) > size:
                raise zipfile.BadZipFile("its index does not match its contents")
            # Python unpacks the other methods without a bound on memory.
            if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
                raise ReadError.at(file_name, None, "the zip is packed by a method other than Deflate; unpack it first")
            yield archive
    except _DAMAGE as error:
        raise _damaged(file_name, error) from error


def _start(path: Path) -> bytes:
    with path.open("rb") as stream:
        return stream.read(4)


def _stated_index(path: Path) -> tuple[int, int]:
    """Reads the number of members and the size of the index from the zip's last bytes.

    They are checked before the zip is opened, because `zipfile` loads the whole index into memory.
    """
    with path.open("rb") as stream:
        stream.seek(max(path.stat().st_size - 2**17, 0))
        tail = stream.read()
    end = tail.rfind(_ZIP_END)
    if end < 0:
        raise zipfile.BadZipFile("its end is missing")
    if end >= _ZIP64_END_BYTES and tail.startswith(_ZIP64_END, end - _ZIP64_END_BYTES):
        count, size = struct.unpack_from("<32xQQ", tail, end - _ZIP64_END_BYTES)
    else:
        count, size = struct.unpack_from("<10xHL", tail, end)
    return count, size


def _unzip(path: Path, file_name: str, size: int) -> Iterator[tuple[str, BinaryIO]]:
    with open_zip(path, file_name) as archive:
        members = sorted(archive.infolist(), key=lambda member: member.filename)
        if not any(map(_is_data, members)):
            raise ReadError.at(file_name, None, "the zip holds no files")
        # zipfile gives no more of a member than the size that the index states.
        limits.check_unpacked_size(file_name, sum(member.file_size for member in members), size)
        for member in members:
            with archive.open(member) as packed:  # Opening checks the name, so a damaged one cannot hide a file.
                if _is_data(member):
                    yield _name(member), io.BufferedReader(_Member(packed, file_name, size))


def _name(member: zipfile.ZipInfo) -> str:
    return PurePosixPath(member.filename.replace("\\", "/")).name


def _is_data(member: zipfile.ZipInfo) -> bool:
    """Folders, and the files that macOS and Windows add to a zip, are not data."""
    name = _name(member)
    return bool(name) and not (member.is_dir() or name.startswith(".") or name in {"Thumbs.db", "desktop.ini"})


def _damaged(file_name: str, error: Exception) -> ReadError:
    return ReadError.at(file_name, None, f"cannot be unpacked: it is damaged, cut short or locked ({error!s:.200})")


class _Member(io.RawIOBase):
    """A packed stream whose faults are `ReadError`s."""

    def __init__(self, packed: IO[bytes] | gzip.GzipFile, file_name: str, packed_size: int) -> None:
        self._packed = packed
        self._file_name = file_name
        self._packed_size = packed_size
        self._size = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            data = self._packed.read(len(buffer))
        except _DAMAGE as error:
            raise _damaged(self._file_name, error) from error
        self._size += len(data)
        limits.check_unpacked_size(self._file_name, self._size, self._packed_size)
        buffer[: len(data)] = data
        return len(data)
