"""Lets `restore --from-archive` be run again after it was cut short."""

from pathlib import Path

from shadowsettle.backup import emptiness
from shadowsettle.backup._attempt import Plan, attempt
from shadowsettle.backup.rebuild import register_again
from shadowsettle.landing import archive, receipts
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

REGISTERED_AND_NEVER_BUILT = """
    select sha256, file_name, received_at, state from ops.files
    where not exists (select from ops.builds where published_at is not null) order by file_id
"""


def register(settings: Settings, folder: Path) -> list[Path]:
    """Registers the archive's files, unless an earlier attempt did. Returns those that no receipt names."""
    received = list(receipts.read(folder))
    with attempt(settings) as this:
        if _are_registered(settings, received):
            return []
        if folder.resolve() != settings.archive.resolve():
            emptiness.require_empty_folder(settings.archive)
            copies = (archive.path_of(settings, each.sha256) for each in received if each.sha256)
            this.announce(Plan(files={path.relative_to(settings.home).as_posix(): None for path in copies}))
        return register_again(settings, folder)


def _are_registered(settings: Settings, received: list[receipts.Receipt]) -> bool:
    with connect(settings) as connection:
        files = connection.execute(REGISTERED_AND_NEVER_BUILT).fetchall()
        if not files or [file[:3] for file in files] != [(r.sha256, r.file_name, r.received_at) for r in received]:
            return False
        if not all(state == "rejected" or archive.path_of(settings, sha256).is_file() for sha256, *_, state in files):
            return False  # They were registered for another home.
        receipts.catch_up(settings, connection)
    return True
