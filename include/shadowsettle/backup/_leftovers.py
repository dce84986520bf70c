"""Tells the hidden files of a killed backup or restore from those of one that is running, and removes them.

A running command holds a lock on its file, which the system gives up however the command ends.
"""

import fcntl
import os
import re
import shutil
import stat
import tempfile
import time
from contextlib import suppress
from pathlib import Path

DRAFT_PREFIX = ".shadowsettle-backup-"
DRAFT = re.compile(re.escape(DRAFT_PREFIX) + r"[a-z0-9_]{8}\.part")
# Release 0.1.0 took no lock and used plainer names, so its leftovers are known by their content and their age.
EARLIER_DRAFT = re.compile(r"\.backup-[a-z0-9_]{8}\.part")
EARLIER_SCRATCH = re.compile(r"\.restore-[a-z0-9_]{8}")
EARLIER_IDLE_SECONDS = 24 * 3600
ZIP_START = re.compile(rb"PK\x03\x04.{26}manifest\.json", re.DOTALL)


def new_draft(folder: Path) -> tuple[int, Path]:
    """A new hidden file, which is safe from `remove_drafts` until its descriptor is closed."""
    while True:
        descriptor, name = tempfile.mkstemp(dir=folder, prefix=DRAFT_PREFIX, suffix=".part")
        # On a file system without locks, no other process can lock the draft in order to remove it either.
        with suppress(OSError):
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        if Path(name).exists():
            return descriptor, Path(name)
        os.close(descriptor)  # Another backup removed it in the moment before the lock.


def remove_drafts(folder: Path) -> None:
    for path in folder.glob(".*.part"):
        with suppress(OSError):  # It is locked, or has just gone.
            is_earlier = bool(EARLIER_DRAFT.fullmatch(path.name))
            if not (is_earlier or DRAFT.fullmatch(path.name)) or not _is_this_users(path, stat.S_IFREG):
                continue
            with path.open("r+b") as draft:
                fcntl.flock(draft, fcntl.LOCK_EX | fcntl.LOCK_NB)
                if not is_earlier or (_is_idle(path) and ZIP_START.match(draft.read(64))):
                    path.unlink()


def remove_earlier_scratch(home: Path) -> None:
    for path in home.glob(".restore-*"):
        with suppress(OSError):
            is_named = EARLIER_SCRATCH.fullmatch(path.name) and _is_this_users(path, stat.S_IFDIR)
            if is_named and b'"migration"' in (path / "manifest.json").read_bytes() and _is_idle(path):
                shutil.rmtree(path)


def _is_this_users(path: Path, kind: int) -> bool:
    status = path.lstat()
    return stat.S_IFMT(status.st_mode) == kind and status.st_uid == os.geteuid()


def _is_idle(path: Path) -> bool:
    return max(part.lstat().st_mtime for part in (path, *path.rglob("*"))) < time.time() - EARLIER_IDLE_SECONDS
