"""Opens zip and gzip files."""

import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import IO, Any, BinaryIO

from shadowsettle.readers.errors import ReadError

MOST_UNPACKED_BYTES = 16 * 2**30

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_GZIP = b"\x1f\x8b"
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "META-INF/manifest.xml"}
# zipfile raises RuntimeError for a password, and for a compression method that it lacks.
_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, UnicodeError)


def unpack(path: Path, file_name: str) -> Iterator[tuple[str, BinaryIO]]:
    """The name and bytes of each file in a zip or gzip, or else of the file itself.

    A stream is open until the next is asked for. Reading a damaged one raises `ReadError`.
    """
    start = _start(path)
    if start.startswith(_GZIP):
        with gzip.open(path) as packed:
            name = file_name[:-3] if file_name.lower().endswith(".gz") else file_name
            yield name, io.BufferedReader(_Member(packed, file_name))
    elif start.startswith(_ZIP) and not is_workbook(path):
        yield from _unzip(path, file_name)
    else:
        with path.open("rb") as stream:
            yield file_name, stream


def is_workbook(path: Path) -> bool:
    start = _start(path)
    if not start.startswith(_ZIP):
        return start == _OLD_WORKBOOK
    try:
        with zipfile.ZipFile(path) as archive:
            return not _WORKBOOK_PARTS.isdisjoint(archive.namelist())
    except _DAMAGE:
        return False


def is_packed(start: bytes) -> bool:
    return start.startswith((*_ZIP, _GZIP))


def _start(path: Path) -> bytes:
    with path.open("rb") as stream:
        return stream.read(4)


def _unzip(path: Path, file_name: str) -> Iterator[tuple[str, BinaryIO]]:
    try:
        with zipfile.ZipFile(path) as archive:
            members = sorted(filter(_is_data, archive.infolist()), key=lambda member: member.filename)
            if not members:
                raise ReadError.at(file_name, None, "the zip holds no files")
            if sum(member.file_size for member in members) > MOST_UNPACKED_BYTES:
                raise _too_large(file_name)
            for member in members:
                with archive.open(member) as packed:
                    yield _name(member), io.BufferedReader(_Member(packed, file_name))
    except _DAMAGE as error:
        raise _damaged(file_name, error) from error


def _name(member: zipfile.ZipInfo) -> str:
    return PurePosixPath(member.filename.replace("\\", "/")).name


def _is_data(member: zipfile.ZipInfo) -> bool:
    """Folders, and the files that macOS and Windows add to a zip, are not data."""
    name = _name(member)
    return bool(name) and not (member.is_dir() or name.startswith(".") or name in {"Thumbs.db", "desktop.ini"})


def _damaged(file_name: str, error: Exception) -> ReadError:
    return ReadError.at(file_name, None, f"cannot be unpacked: it is damaged, cut short or locked ({error})")


def _too_large(file_name: str) -> ReadError:
    return ReadError.at(file_name, None, f"unpacks to more than the limit of {MOST_UNPACKED_BYTES // 2**30} GiB")


class _Member(io.RawIOBase):
    """A packed stream whose faults are `ReadError`s."""

    def __init__(self, packed: IO[bytes] | gzip.GzipFile, file_name: str) -> None:
        self._packed = packed
        self._file_name = file_name
        self._size = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            data = self._packed.read(len(buffer))
        except _DAMAGE as error:
            raise _damaged(self._file_name, error) from error
        self._size += len(data)
        if self._size > MOST_UNPACKED_BYTES:
            raise _too_large(self._file_name)
        buffer[: len(data)] = data
        return len(data)
