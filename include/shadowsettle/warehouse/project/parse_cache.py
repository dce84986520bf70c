"""Shares dbt's saved parse between one user's homes, so that a new home or snapshot does not parse from nothing.

It only saves time. dbt checks a saved parse against the project's files, and parses afresh if it cannot use it.
"""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

PARSES_KEPT = 12


@contextmanager
def shared(key: str, saved_parse: Path) -> Iterator[None]:
    """Puts the cached parse where dbt looks for it, and afterwards caches dbt's own if it made another."""
    fetched_at = None
    with suppress(OSError, RuntimeError):  # RuntimeError: the user has no home folder
        saved_parse.parent.mkdir(exist_ok=True)
        cached = _folder() / f"{key}.msgpack"
        shutil.copy2(cached, saved_parse)
        fetched_at = saved_parse.stat().st_mtime_ns
        os.utime(cached)
    yield
    with suppress(OSError, RuntimeError):
        if saved_parse.stat().st_mtime_ns != fetched_at:
            _store(saved_parse, _folder() / f"{key}.msgpack")


def _folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "shadowsettle" / "dbt"


def _store(saved_parse: Path, cached: Path) -> None:
    """Written aside and then moved, so that another run never reads half of it."""
    cached.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with TemporaryDirectory(dir=cached.parent) as aside:
        shutil.copyfile(saved_parse, Path(aside) / cached.name).replace(cached)
    by_last_use = sorted(cached.parent.glob("*.msgpack"), key=lambda path: path.stat().st_mtime)
    for stale in by_last_use[:-PARSES_KEPT]:
        stale.unlink(missing_ok=True)
