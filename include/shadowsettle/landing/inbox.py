"""Finds the files in the inbox that their senders have finished writing."""

import logging
import os
import time
from contextlib import suppress
from pathlib import Path

import psutil

from shadowsettle.settings import Settings

UNFINISHED_ENDINGS = (".part", ".partial", ".filepart", ".tmp", ".crdownload")
UNFINISHED_BEGINNINGS = (".", "~$")

log = logging.getLogger(__name__)


def finished_files(settings: Settings) -> list[Path]:
    """Files with a final name, unchanged for the quiet period, that no process we can see has open for writing."""
    quiet = []
    for folder, folders, names in os.walk(settings.inbox):
        folders[:] = filter(_is_final_name, folders)
        quiet += [path for name in names if _is_final_name(name) and _is_ready(settings, path := Path(folder, name))]
    if not quiet:
        return []
    being_written = _open_for_writing()
    # Looking at the processes takes a moment, in which a writer may have written and closed.
    finished = (path for path in quiet if str(path.resolve()) not in being_written and _is_ready(settings, path))
    return sorted(finished, key=lambda path: (path.name, path))


def _is_final_name(name: str) -> bool:
    return not name.startswith(UNFINISHED_BEGINNINGS) and not name.lower().endswith(UNFINISHED_ENDINGS)


def _is_ready(settings: Settings, path: Path) -> bool:
    try:
        status = path.stat()
    except OSError:
        return False
    # The ctime is used too, because a copied file can keep its original's mtime. An mtime in the future comes from a
    # sender's wrong clock, and is ignored.
    now = time.time()
    changed_at = max(status.st_ctime, status.st_mtime if status.st_mtime <= now else 0)
    if now - changed_at < settings.inbox_quiet_seconds or not path.is_file():
        return False
    if not os.access(path, os.R_OK) or not os.access(path.parent, os.W_OK):
        log.warning("%s stays in the inbox: this user may not read it, or may not remove it.", path)
        return False
    return True


def _open_for_writing() -> set[str]:
    paths: set[str] = set()
    for process in psutil.process_iter():
        with suppress(psutil.Error, OSError):
            # Only Linux says whether a file is open for writing. Elsewhere, any open file is taken to be.
            paths.update(file.path for file in process.open_files() if getattr(file, "mode", "w") != "r")
    return paths
