"""The backup file: a zip with a manifest and checksums. It is a stored format, which every later release must read."""

import hashlib
import json
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import IO
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from pydantic import AwareDatetime, BaseModel

from shadowsettle.backup import _leftovers
from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.settings import FILE_NAME
from shadowsettle.warehouse import migrations

FORMAT = 1
MANIFEST = "manifest.json"
CHECKSUMS = "checksums.json"
DATABASE = "database.sql"
RULE_FOLDERS = {
    "layouts_dir": "layouts",
    "dbt_project_dir": "dbt_project",
    "expectations_dir": "expectations",
    "overlay_dir": "overlay",
}
FOLDERS = ("archive", "errors", *RULE_FOLDERS.values())
BLOCK_BYTES = 2**20
DAMAGE = (BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, NotImplementedError, RuntimeError)


class Manifest(BaseModel):
    format: int = FORMAT
    migration: str
    made_at: AwareDatetime
    file_count: int


class Writer:
    def __init__(self, zipped: ZipFile) -> None:
        self._zipped = zipped
        self.checksums: dict[str, str] = {}

    def add(self, name: str, source: IO[bytes]) -> str:
        """Adds a member to the backup, and gives its SHA-256."""
        with self._zipped.open(name, "w", force_zip64=True) as member:
            self.checksums[name] = _copy(source, member)
        return self.checksums[name]

    def add_file(self, name: str, path: Path) -> str:
        with path.open("rb") as source:
            return self.add(name, source)


@contextmanager
def create(path: Path) -> Iterator[Writer]:
    """Opens a new backup for writing. Only its owner can read it, and it gets its name once it is safely on disk."""
    if not path.parent.is_dir():
        raise UsageError(f"There is no folder {path.parent}.")
    _leftovers.remove_drafts(path.parent)
    _require_free(path)
    descriptor, draft = _leftovers.new_draft(path.parent)
    with os.fdopen(descriptor, "wb") as file:  # While it is open, other backups leave it alone.
        try:
            with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as zipped:
                writer = Writer(zipped)
                yield writer
                zipped.writestr(CHECKSUMS, json.dumps(writer.checksums, indent=0))
            file.flush()
            os.fsync(descriptor)
            try:
                os.link(draft, path)  # Unlike a rename, it never replaces a file.
            except OSError:  # The name was taken meanwhile, or this file system has no links.
                _require_free(path)
                draft.rename(path)
        finally:
            draft.unlink(missing_ok=True)


def unpack(path: Path, folder: Path) -> Manifest:
    """Writes out the members, and checks every byte of them."""
    try:
        with ZipFile(path) as zipped:
            manifest = _manifest(path, zipped.read(MANIFEST))
            checksums: dict[str, str] = dict(json.loads(zipped.read(CHECKSUMS)))
            if not checksums.keys() >= {MANIFEST, DATABASE, FILE_NAME}:
                raise ValueError("a part of it is missing")
            for name, checksum in checksums.items():
                target = folder / _place(name)
                target.parent.mkdir(parents=True, exist_ok=True)
                with zipped.open(name) as member, target.open("wb") as copy:
                    if _copy(member, copy) != checksum:
                        raise ValueError(f"{name} has changed")
    except DAMAGE as error:
        cause = str(error).partition("\n")[0]
        raise ShadowsettleError(
            f"{path} is damaged, cut short or not a backup ({cause}). Nothing was restored."
        ) from error
    return manifest


def _manifest(path: Path, content: bytes) -> Manifest:
    fields = json.loads(content)
    if fields["format"] > FORMAT or fields["migration"] > migrations.latest_version():
        raise ShadowsettleError(f"A later release made {path}. Upgrade shadowsettle. Nothing was restored.")
    return Manifest.model_validate(fields)


def _place(name: str) -> PurePosixPath:
    place = PurePosixPath(name)
    is_in_folder = len(place.parts) > 1 and place.parts[0] in FOLDERS and ".." not in place.parts
    if not is_in_folder and name not in (MANIFEST, DATABASE, FILE_NAME):
        raise ValueError(f"{name} has no place in a home")
    return place


def _require_free(path: Path) -> None:
    if os.path.lexists(path):
        raise UsageError(f"{path} already exists, and a backup never replaces anything. Give a new file's name.")


def _copy(source: IO[bytes], target: IO[bytes]) -> str:
    digest = hashlib.sha256()
    while block := source.read(BLOCK_BYTES):
        digest.update(block)
        target.write(block)
    return digest.hexdigest()
