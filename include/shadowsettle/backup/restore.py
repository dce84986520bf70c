"""Restores a backup into an empty home and database, whole or not at all."""

import os
import shutil
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

import psycopg
from psycopg.sql import SQL

from shadowsettle.backup import container, dump, emptiness, kept_settings
from shadowsettle.errors import ShadowsettleError
from shadowsettle.landing import process_log, receipts
from shadowsettle.settings import FILE_NAME, Settings
from shadowsettle.warehouse.connection import connect
from shadowsettle.warehouse.copy import analyze_grown_tables

LOG = "insert into ops.process_log (actor, step, state, message) values (%s, 'restore', 'restored', %s)"


def restore_backup(settings: Settings, path: Path) -> tuple[container.Manifest, list[str]]:
    """Also returns the backup's settings that the home's own file overrules. Load the settings again afterwards."""
    for folder in (settings.archive, settings.error_queue):
        emptiness.require_empty_folder(folder)
    with TemporaryDirectory(dir=settings.create_home(), prefix=".restore-") as scratch:
        unpacked = Path(scratch)
        manifest = container.unpack(path, unpacked)
        toml, overruled = kept_settings.joined(settings.home, (unpacked / FILE_NAME).read_text(encoding="utf-8"))
        with ExitStack() as undo:
            with connect(settings) as connection, connection.transaction():
                _replace_schemas(connection, unpacked / container.DATABASE)
                _move_folders(unpacked, settings.home, undo)
                _write_settings(toml, unpacked / FILE_NAME, settings.home / FILE_NAME, undo)
                os.sync()  # The files are on the disk before the database names them.
            undo.pop_all()
    with connect(settings) as connection:  # Connecting migrates an older database.
        message = f"Restored the backup of {manifest.made_at:%Y-%m-%d %H:%M} UTC."
        connection.execute(LOG, [process_log.current_actor(), message])
        receipts.catch_up(settings, connection)
        analyze_grown_tables(connection)
    return manifest, overruled


def _replace_schemas(connection: psycopg.Connection, script: Path) -> None:
    """The backup brings its own tables, which may be of an earlier version than the empty ones."""
    tables = emptiness.claim_database(connection)
    try:
        # Without cascade, so that a view of the user's stops the restore instead of going with the tables.
        connection.execute(SQL("drop table {}").format(SQL(", ").join(tables)))
        connection.execute("drop schema raw, ops cascade")
        dump.replay(connection, script)
    except psycopg.Error as error:
        raise ShadowsettleError(f"The database refused the backup, and nothing was restored: {error}") from error


def _move_folders(unpacked: Path, home: Path, undo: ExitStack) -> None:
    """File by file, because a folder of the home may be a link or another file system."""
    for name in container.FOLDERS:
        if files := [path for path in (unpacked / name).rglob("*") if path.is_file()]:
            emptiness.require_empty_folder(home / name)
        for path in files:
            target = home / path.relative_to(unpacked)
            target.parent.mkdir(parents=True, exist_ok=True)
            undo.callback(target.unlink, missing_ok=True)
            shutil.move(path, target)


def _write_settings(text: str, draft: Path, target: Path, undo: ExitStack) -> None:
    draft.chmod(0o600)
    draft.write_text(text, encoding="utf-8")
    if target.exists():
        undo.callback(target.write_bytes, target.read_bytes())
    else:
        undo.callback(target.unlink, missing_ok=True)
    draft.replace(target)
