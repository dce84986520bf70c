"""What a command says when a step fails."""

import shutil
from contextlib import suppress

from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.settings import load_settings

NEARLY_FULL_BYTES = 32 * 2**20  # PostgreSQL's log grows 16 MB at a time


def describe(error: Exception) -> str | None:
    """The message for the user, or None for a fault in the program, whose traceback is wanted."""
    cause = _cause(error)
    return None if cause is None else cause + _full_disk_advice()


def _cause(error: BaseException) -> str | None:
    if isinstance(error, ShadowsettleError):
        return str(error)
    if isinstance(error, OSError):
        return f"{error.filename}: {error.strerror}" if error.filename else str(error)
    import psycopg

    # SQLAlchemy and Great Expectations wrap the driver's errors in their own.
    link: BaseException | None = error
    while link and not isinstance(link, psycopg.Error):
        link = link.__cause__
    return None if link is None else f"The database could not do the work: {link}"


def _full_disk_advice() -> str:
    """A full disk often shows as something else, such as a lost connection, and no log can say why."""
    with suppress(OSError, UsageError):
        home = load_settings().home
        if (free := shutil.disk_usage(home).free) < NEARLY_FULL_BYTES:
            return f"\nThe disk that holds {home} has {free // 2**20} MB free. Make room, and run the command again."
    return ""
