"""Removes the log files that are past `retention_days`."""

import shutil
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

DAY = "[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]"


def remove_older(paths: Iterable[Path], cutoff: datetime) -> None:
    """Removes each file or folder in which nothing has been written since the cutoff. Links are left alone."""
    for path in list(paths):
        with suppress(FileNotFoundError):
            parts = [path, *path.rglob("*")]
            if path.is_symlink() or max(part.lstat().st_mtime for part in parts) >= cutoff.timestamp():
                continue
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink()


def roll(log: Path, cutoff: datetime) -> None:
    """Moves the lines of `NAME.log` to `NAME.log.DATE`, and removes the dated files that are past the cutoff.

    The file is emptied and not renamed, because a running service keeps it open.
    """
    remove_older(log.parent.glob(f"{log.name}.{DAY}"), cutoff)
    if log.is_symlink() or not log.is_file() or not log.stat().st_size:
        return
    with log.open("r+b") as lines:
        if log.stat().st_mtime >= cutoff.timestamp():
            dated = log.with_name(f"{log.name}.{datetime.now(UTC):%Y-%m-%d}")
            dated.touch(mode=0o600)
            with dated.open("ab") as kept:
                shutil.copyfileobj(lines, kept)
        lines.truncate(0)
