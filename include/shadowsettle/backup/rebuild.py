"""Makes the file register again from an archive's receipts, when the database is lost."""

import hashlib
import os
import shutil
from contextlib import ExitStack
from pathlib import Path

import psycopg

from shadowsettle.backup import emptiness
from shadowsettle.errors import ShadowsettleError
from shadowsettle.landing import archive, error_queue, process_log, receipts
from shadowsettle.landing.receipts import Receipt
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

REGISTER = """
    copy ops.files (file_id, file_name, sha256, size_bytes, received_at, received_by, is_found_by_scan) from stdin
"""
CONTINUE_IDS = "select setval(pg_get_serial_sequence('ops.files', 'file_id'), max(file_id)) from ops.files"


def register_again(settings: Settings, folder: Path) -> list[Path]:
    """Registers every file as pending, with its id and received time. Returns the archive's files with no receipt.

    An archive other than the home's own is copied in, and left as it was.
    """
    received = list(receipts.read(folder))
    if not received:
        raise ShadowsettleError(f"{folder / receipts.FILE_NAME} has no receipts.")
    settings.create_home()
    is_own = folder.resolve() == settings.archive.resolve()
    if not is_own:
        emptiness.require_empty_folder(settings.archive)
    stored = {path.name: path for path in folder.glob("??/[!.]*")}
    named = {receipt.sha256 for receipt in received}
    with connect(settings) as connection:
        with ExitStack() as undo:
            with connection.transaction():
                emptiness.claim_database(connection)
                sound = {sha256 for sha256 in named & stored.keys() if _sha256(stored[sha256]) == sha256}
                if not is_own:
                    _copy_in(settings, [stored[sha256] for sha256 in sound], undo)
                _register(settings, connection, received, sound)
            undo.pop_all()
        connection.execute("analyze ops.files")
        receipts.catch_up(settings, connection)
    return sorted(stored[name] for name in stored.keys() - named)


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _copy_in(settings: Settings, paths: list[Path], undo: ExitStack) -> None:
    for path in paths:
        target = archive.path_of(settings, path.name)
        target.parent.mkdir(parents=True, exist_ok=True)
        undo.callback(target.unlink, missing_ok=True)
        shutil.copyfile(path, target)
    os.sync()  # The files are on the disk before the database names them.


def _register(settings: Settings, connection: psycopg.Connection, received: list[Receipt], sound: set[str]) -> None:
    by_id: dict[int, Receipt] = {}
    file_id = 0
    with connection.cursor() as cursor, cursor.copy(REGISTER) as copy:
        for each in received:
            file_id = max(each.file_id, file_id + 1)  # Ids start again where the archive went on with a new database.
            by_id[file_id] = each
            arrival = (each.received_at, each.received_by, bool(each.is_found_by_scan))
            copy.write_row((file_id, each.file_name, each.sha256, each.size_bytes, *arrival))
    connection.execute(CONTINUE_IDS)
    messages = dict.fromkeys(by_id, "Registered again from the archive.")
    process_log.record(connection, process_log.current_actor(), "receive", messages)
    for file_id, each in by_id.items():
        if each.fault or each.sha256 not in sound:
            lost = f"{each.file_name}: its bytes are missing from the archive, or damaged. Send the file again."
            error_queue.reject(settings, connection, file_id, each.fault or lost)
