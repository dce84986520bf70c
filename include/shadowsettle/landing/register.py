"""Receives files: archives their bytes, and enters them in the file register as pending."""

import os
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

import psycopg

from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.landing import archive, error_queue, process_log, receipts
from shadowsettle.readers import limits
from shadowsettle.readers.containers import unpack
from shadowsettle.readers.errors import ReadError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

WORTH_A_THREAD = 2**20  # bytes
TOO_LARGE = ".too-large"  # a folder beside such a file. It is hidden, so nothing in it is received.


@dataclass(frozen=True)
class Arrival:
    file_name: str
    sha256: str
    size_bytes: int
    origin: str
    fault: str | None = None
    set_aside_as: Path | None = None  # for a claimed file that is too large to archive
    is_found_by_scan: bool = False  # it was in a folder that was given, and was not itself named


def receive(
    settings: Settings,
    paths: Iterable[Path],
    *,
    remove: bool = False,
    actor: str | None = None,
    origin: str | None = None,
) -> list[int]:
    """Registers the files, and those in the folders, in name order. Each member of a zip or gzip is a file.

    With `remove`, the files are claimed: each is deleted once registered, and one that has gone is passed over.
    Without it, a file that is only found in a folder is marked as such, and never goes back to its earlier twin.
    The log names the `actor` and the `origin`, or else this process's user and the file's path.
    """
    paths = [Path(path) for path in paths]
    if not remove and (missing := [str(path) for path in paths if not path.exists()]):
        raise UsageError(f"No such file or folder: {', '.join(missing)}")
    settings.create_home()
    with connect(settings) as connection:
        # One receiver at a time, until the connection closes: no file is claimed twice, and ids commit in order.
        _lock(connection)
        try:
            settings.archive.mkdir(exist_ok=True)
            archive.clear_drafts(settings)
            versions = {path: _version(path) for path in _files_in(paths, settings.home)}
            arrivals = _archive_all(settings, {path: each[1] for path, each in versions.items() if each})
            scanned = set() if remove else arrivals.keys() - {path.absolute() for path in paths}
            in_order = sorted(
                (replace(each, is_found_by_scan=path in scanned) for path in arrivals for each in arrivals[path]),
                key=lambda arrival: (arrival.file_name, arrival.origin),
            )
            if origin:
                in_order = [replace(arrival, origin=origin) for arrival in in_order]
            archive.flush(settings, (arrival.sha256 for arrival in in_order if arrival.sha256))
            file_ids = enter(settings, connection, in_order, actor or process_log.current_actor())
            receipts.catch_up(settings, connection)
            if remove:
                for path, members in arrivals.items():
                    # A file that was replaced meanwhile is a new arrival.
                    if members[0].sha256 and _version(path) == versions[path]:
                        path.unlink(missing_ok=True)
                    elif aside := members[0].set_aside_as:
                        aside.parent.mkdir(exist_ok=True)
                        path.rename(aside)
        except OSError as error:
            raise ShadowsettleError(f"Cannot receive the files: {error}") from error
    return file_ids


def enter(settings: Settings, connection: psycopg.Connection, arrivals: Sequence[Arrival], actor: str) -> list[int]:
    """Adds archived files to the register, with ids in the order given."""
    with connection.transaction():
        _lock(connection, "pg_advisory_xact_lock")
        rows = connection.execute(
            """
            insert into ops.files (file_name, sha256, size_bytes, is_found_by_scan, received_by)
            select file_name, sha256, size_bytes, is_found_by_scan, %s
            from unnest(%b::text[], %b::text[], %b::bigint[], %b::boolean[])
                with ordinality as arrival (file_name, sha256, size_bytes, is_found_by_scan, position)
            order by position
            returning file_id
            """,
            [
                actor,
                [error_queue.storable(arrival.file_name) for arrival in arrivals],
                [arrival.sha256 for arrival in arrivals],
                [arrival.size_bytes for arrival in arrivals],
                [arrival.is_found_by_scan for arrival in arrivals],
            ],
        )
        entered = dict(zip(sorted(file_id for (file_id,) in rows), arrivals, strict=True))
        if len(entered) > 100:
            connection.execute("analyze (skip_locked) ops.files")
        origins = {key: error_queue.storable(f"Received from {value.origin}.") for key, value in entered.items()}
        process_log.record(connection, actor, "receive", origins)
        for file_id, arrival in entered.items():
            if arrival.fault:
                error_queue.reject(settings, connection, file_id, arrival.fault)
    return list(entered)


def _lock(connection: psycopg.Connection, function: str = "pg_advisory_lock") -> None:
    connection.execute(f"select {function}(hashtext('shadowsettle.receive'))")


def _files_in(paths: Iterable[Path], home: Path) -> Iterator[Path]:
    """Yields the files named, and those in the folders named. In a folder, hidden names and the home are skipped."""

    def fail(error: OSError) -> None:
        raise error

    for path in paths:
        if not path.is_dir():
            yield path.absolute()
            continue
        for folder, folders, names in os.walk(path.absolute(), onerror=fail):
            folders[:] = [name for name in folders if name[0] != "." and Path(folder, name).resolve() != home]
            yield from (file for name in names if name[0] != "." and (file := Path(folder, name)).is_file())


def _version(path: Path) -> tuple[int, int, int] | None:
    with suppress(FileNotFoundError):
        status = path.stat()
        return status.st_ino, status.st_size, status.st_mtime_ns
    return None


def _archive_all(settings: Settings, sizes: dict[Path, int]) -> dict[Path, list[Arrival]]:
    """Archives the files. Large ones go to threads, since hashing, unpacking and copying release Python's lock."""
    pool = ThreadPoolExecutor(settings.workers)
    try:
        large = [path for path, size in sizes.items() if size >= WORTH_A_THREAD]
        begun = {path: pool.submit(_archive, settings, path) for path in large}
        return {path: begun[path].result() if path in begun else _archive(settings, path) for path in sizes}
    finally:
        pool.shutdown(cancel_futures=True)


def _archive(settings: Settings, path: Path) -> list[Arrival]:
    """Archives a file, or each member of a zip or gzip. One that cannot be unpacked is kept whole, with its fault."""
    if not path.is_file() or not os.access(path, os.R_OK):
        fault = f"{path.name}: not a regular file that this user may read. Nothing from this file was loaded."
        return [Arrival(path.name, "", 0, str(path), fault)]
    status = path.stat()
    try:
        limits.check_file_size(path.name, status.st_size)
    except ReadError as error:
        aside = path.parent / TOO_LARGE / f"{status.st_ino}_{path.name}"
        fault = f"{error} It was not archived. It stays where it is, or if it came by the inbox, moves to {aside}."
        return [Arrival(path.name, "", status.st_size, str(path), fault, aside)]
    try:
        members = [
            Arrival(PurePosixPath(name).name, *archive.store(settings, stream), str(path))
            for name, stream in unpack(path, path.name)
        ]
        if members:
            return members
        fault = f"{path.name}: there are no files in it."
    except ReadError as error:
        fault = str(error)
    with path.open("rb") as stream:
        return [Arrival(path.name, *archive.store(settings, stream), str(path), fault)]
