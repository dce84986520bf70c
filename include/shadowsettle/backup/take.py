"""Takes a backup of one moment, while other work goes on."""

import os
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO
from pathlib import Path

from shadowsettle.backup import container, dump, kept_settings
from shadowsettle.errors import UsageError
from shadowsettle.landing import archive
from shadowsettle.settings import FILE_NAME, Settings
from shadowsettle.warehouse import migrations
from shadowsettle.warehouse.database.connection import connect

LEFTOVERS = ("target", "logs", "__pycache__")


def take_backup(settings: Settings, path: Path) -> tuple[container.Manifest, list[str]]:
    """Writes a backup. Gives its manifest, and the names of any files that are missing or damaged in the archive."""
    if not settings.database_url and not (settings.home / "postgres").is_dir():
        raise UsageError(f"There is nothing to back up in {settings.home}. Is SHADOWSETTLE_HOME set?")
    with container.create(path) as backup:
        with connect(settings) as connection, connection.transaction():
            connection.execute("set transaction isolation level repeatable read, read only")
            connection.execute("set local idle_in_transaction_session_timeout = 0")
            files = connection.execute("select file_id, sha256, file_name from ops.files order by 1").fetchall()
            manifest = container.Manifest(
                migration=migrations.latest_version(),
                made_at=connection.execute("select now()").fetchall()[0][0],
                file_count=len(files),
            )
            backup.add(container.MANIFEST, BytesIO(manifest.model_dump_json(indent=2).encode()))
            with dump.script(settings, connection) as script:
                backup.add(container.DATABASE, script)
        names = {sha256: file_name for _, sha256, file_name in files if sha256}
        lacking = [name for sha256, name in names.items() if not _add_archived(settings, backup, sha256)]
        _add_error_queue(settings, backup, {str(file_id) for file_id, *_ in files})
        _add_rules(settings, backup)
    return manifest, lacking


def _add_archived(settings: Settings, backup: container.Writer, sha256: str) -> bool:
    path = archive.path_of(settings, sha256)
    return path.is_file() and backup.add_file(f"archive/{sha256[:2]}/{sha256}", path) == sha256


def _add_error_queue(settings: Settings, backup: container.Writer, file_ids: set[str]) -> None:
    for path in sorted(settings.error_queue.glob("*_*")):
        if path.name.partition("_")[0] in file_ids and path.is_file():
            with suppress(FileNotFoundError):  # People clear the queue as they work through it.
                backup.add_file(f"errors/{path.name}", path)


def _add_rules(settings: Settings, backup: container.Writer) -> None:
    added = []
    for setting, folder in kept_settings.own_folders(settings).items():
        if names := sorted(_files_in(folder)):
            added.append(setting)
        for name in names:
            backup.add_file(f"{container.RULE_FOLDERS[setting]}/{name}", folder / name)
    backup.add(FILE_NAME, BytesIO(kept_settings.as_toml(settings, added).encode()))


def _files_in(folder: Path) -> Iterator[Path]:
    for path in (Path(parent, name) for parent, _, names in os.walk(folder, followlinks=True) for name in names):
        name = path.relative_to(folder)
        if path.is_file() and name.parts[0] not in LEFTOVERS and not any(part[0] == "." for part in name.parts):
            yield name
