"""One attempt at a restore. It notes what it will put in the home, so that this can be taken back after a kill."""

import fcntl
import hashlib
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

import psycopg
from pydantic import BaseModel, ValidationError

from shadowsettle.backup import _leftovers, emptiness
from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import FILE_NAME, Settings
from shadowsettle.warehouse.database.connection import connect

JOURNAL = ".shadowsettle-restore.json"
SCRATCH = ".shadowsettle-restore"


class Plan(BaseModel):
    # The files to be added, by their path in the home. One that a person might edit has its SHA-256, and any other has
    # None.
    files: dict[str, str | None]
    settings_before: str | None = None
    settings_after: str | None = None


class Attempt:
    def __init__(self, settings: Settings, journal: IO[bytes]) -> None:
        self._settings = settings
        self._journal = journal
        self.scratch = settings.home / SCRATCH

    def announce(self, plan: Plan) -> None:
        """Writes the plan to the journal. Call it before changing the home, once the plan's folders are known empty."""
        self.forget()
        self._journal.write(plan.model_dump_json().encode())
        self._journal.flush()
        os.fsync(self._journal.fileno())

    def forget(self) -> None:
        self._journal.seek(0)
        self._journal.truncate()

    def write_settings(self, text: str) -> None:
        self.scratch.mkdir(mode=0o700, exist_ok=True)
        draft = self.scratch / FILE_NAME
        draft.touch()
        draft.chmod(0o600)
        draft.write_bytes(text.encode())
        draft.replace(self._settings.home / FILE_NAME)

    def remove_scratch(self) -> None:
        with suppress(FileNotFoundError):
            shutil.rmtree(self.scratch)

    def take_back(self) -> None:
        """Undoes the announced plan, unless the database has rows: those may name its files."""
        self._journal.seek(0)
        try:
            plan = Plan.model_validate_json(self._journal.read())
        except ValidationError:  # There was no plan, or it was cut short before anything was changed.
            self.forget()
            return
        with connect(self._settings) as connection, connection.transaction():
            if _claim_if_empty(connection) and self._holds_only(plan):
                self._undo(plan)
        self.forget()

    def _holds_only(self, plan: Plan) -> bool:
        """Whether the plan's folders hold only the plan's files, unedited. If not, the home has been used since."""
        home = self._settings.home
        folders = {Path(name).parts[0] for name in plan.files}
        for path in (path for folder in folders for path in (home / folder).rglob("*")):
            if path.is_file() and path.stat().st_size:
                name = path.relative_to(home).as_posix()
                if name not in plan.files or (plan.files[name] and plan.files[name] != sha256(path)):
                    return False
        return True

    def _undo(self, plan: Plan) -> None:
        path = self._settings.home / FILE_NAME
        if path.exists() and path.read_bytes().decode() == plan.settings_after:
            if plan.settings_before is None:
                path.unlink()
            else:
                self.write_settings(plan.settings_before)
        for name in plan.files:
            (self._settings.home / name).unlink(missing_ok=True)


@contextmanager
def attempt(settings: Settings) -> Iterator[Attempt]:
    """Keeps other restores out of the home, and first clears away what a killed one left."""
    path = settings.create_home() / JOURNAL
    with _locked(path) as journal:
        this = Attempt(settings, journal)
        try:
            this.remove_scratch()
            _leftovers.remove_earlier_scratch(settings.home)
            this.take_back()
            try:
                yield this
            except BaseException:
                with suppress(ShadowsettleError, psycopg.Error, OSError):  # The next attempt then does it.
                    this.take_back()
                raise
            this.forget()
        finally:
            this.remove_scratch()
            if not path.stat().st_size:
                path.unlink()


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _claim_if_empty(connection: psycopg.Connection) -> bool:
    try:
        emptiness.claim_database(connection)
    except ShadowsettleError:
        return False
    return True


@contextmanager
def _locked(path: Path) -> Iterator[IO[bytes]]:
    while True:
        with os.fdopen(os.open(path, os.O_RDWR | os.O_CREAT, 0o600), "r+b") as file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise ShadowsettleError(f"Another restore is running in {path.parent}. Nothing was changed.") from None
            if os.fstat(file.fileno()).st_nlink:  # or else a restore that has just ended removed it
                yield file
                return
