"""Restores a backup into an empty home and database, whole or not at all."""

import hashlib
import os
import shutil
from pathlib import Path
from zipfile import ZipFile

import psycopg
from psycopg.sql import SQL

from shadowsettle.backup import container, dump, emptiness, kept_settings
from shadowsettle.backup._attempt import Attempt, Plan, attempt, sha256
from shadowsettle.errors import ShadowsettleError
from shadowsettle.landing import process_log, receipts
from shadowsettle.settings import FILE_NAME, Settings
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.database.copy import analyze_grown_tables

LOG = "insert into ops.process_log (actor, step, state, message) values (%s, 'restore', 'restored', %s)"
IS_RESTORED_AND_NEVER_BUILT = """
    select from ops.process_log
    where step = 'restore' and strpos(message, %s) > 0
        and log_id = (select max(log_id) from ops.process_log where step = 'restore')
        and not exists (select from ops.builds where published_at > logged_at)
"""


def restore_backup(settings: Settings, path: Path) -> tuple[container.Manifest, list[str]]:
    """Restores a backup. Gives its manifest, and those of its settings that the home's own file overrules.

    Load the settings again afterwards. If it is cut short before the marts are built, it can be called again.
    """
    with attempt(settings) as this:
        restored = _already_restored(settings, path) or _restore(settings, path, this)
    with connect(settings) as connection:  # Connecting migrates an older database.
        receipts.catch_up(settings, connection)
        analyze_grown_tables(connection)
    return restored


def _restore(settings: Settings, path: Path, this: Attempt) -> tuple[container.Manifest, list[str]]:
    for folder in (settings.archive, settings.error_queue):
        emptiness.require_empty_folder(folder)
    this.scratch.mkdir(mode=0o700, exist_ok=True)
    manifest = container.unpack(path, this.scratch)
    toml, overruled = kept_settings.joined(settings.home, (this.scratch / FILE_NAME).read_text(encoding="utf-8"))
    message = f"Restored the backup of {manifest.made_at:%Y-%m-%d %H:%M} UTC, as restore {_mark(settings, path)}."
    with connect(settings) as connection, connection.transaction():
        _replace_schemas(connection, this.scratch / container.DATABASE)
        connection.execute(LOG, [process_log.current_actor(), message])
        _fill_home(settings.home, this, toml)
        this.remove_scratch()
        os.sync()  # The files are on the disk before the database names them.
    return manifest, overruled


def _already_restored(settings: Settings, path: Path) -> tuple[container.Manifest, list[str]] | None:
    """If an earlier attempt finished `_restore` and was then cut short, gives what `_restore` gave. Else None."""
    if not settings.database_url and not (settings.home / "postgres").is_dir():
        return None
    try:
        mark = _mark(settings, path)
    except container.DAMAGE:
        return None  # Unpacking it says what is wrong.
    with connect(settings) as connection:
        if not connection.execute(IS_RESTORED_AND_NEVER_BUILT, [mark]).rowcount:
            return None
    with ZipFile(path) as zipped:
        names = [name for name in zipped.namelist() if name.startswith("archive/")]
        if not all((settings.home / name).is_file() for name in names):
            return None
        manifest = container.Manifest.model_validate_json(zipped.read(container.MANIFEST))
        return manifest, kept_settings.joined(settings.home, zipped.read(FILE_NAME).decode())[1]


def _mark(settings: Settings, path: Path) -> str:
    """Gives a short hash that identifies the restore of this backup into this home."""
    with ZipFile(path) as zipped:
        return hashlib.sha256(zipped.read(container.CHECKSUMS) + bytes(settings.home)).hexdigest()[:12]


def _replace_schemas(connection: psycopg.Connection, script: Path) -> None:
    """Replaces the empty raw and ops with the backup's, whose tables may be of an earlier version."""
    tables = emptiness.claim_database(connection)
    try:
        # Without cascade, so that a view of the user's stops the restore instead of going with the tables.
        connection.execute(SQL("drop table {}").format(SQL(", ").join(tables)))
        connection.execute("drop schema raw, ops cascade")
        dump.replay(connection, script)
    except psycopg.Error as error:
        raise ShadowsettleError(f"The database refused the backup, and nothing was restored: {error}") from error


def _fill_home(home: Path, this: Attempt, toml: str) -> None:
    """Puts the backup's files in the home one by one, since its folders may be links or on other file systems."""
    files: dict[str, str | None] = {}
    for folder in container.FOLDERS:
        if paths := [path for path in (this.scratch / folder).rglob("*") if path.is_file()]:
            emptiness.require_empty_folder(home / folder)
        is_editable = folder in container.RULE_FOLDERS.values()
        files |= {path.relative_to(this.scratch).as_posix(): sha256(path) if is_editable else None for path in paths}
    before = (home / FILE_NAME).read_bytes().decode() if (home / FILE_NAME).exists() else None
    this.announce(Plan(files=files, settings_before=before, settings_after=toml))
    for name in files:
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.move(this.scratch / name, home / name)
    this.write_settings(toml)
