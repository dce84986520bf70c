"""The steps of landing, as the DAGs and the command line call them. Each is safe to run twice, or at once."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

from shadowsettle.landing import duplicates, gates, workers
from shadowsettle.landing._overruling import notices
from shadowsettle.landing.loader import Loader, raise_failures
from shadowsettle.landing.register import receive
from shadowsettle.landing.release_and_retry import release, retry
from shadowsettle.layouts import load_layouts
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

__all__ = ["gate", "land", "load", "pending_batches", "receive", "release", "retry"]


def pending_batches(settings: Settings) -> list[list[int]]:
    """The ids of the pending files, in at most one batch for each worker."""
    sizes = _pending_sizes(settings)
    return workers.cut(sizes, workers.cost(sizes) / workers.process_count(settings, sizes))


def load(settings: Settings, file_ids: Sequence[int]) -> None:
    """Reads the files into raw, or rejects them. A repeat of earlier bytes is left for `gate`."""
    with connect(settings) as connection:
        raise_failures(Loader(settings, connection).load(duplicates.unread_originals(connection, file_ids)))


def gate(settings: Settings) -> list[int]:
    """Decides every file that has been read, and then, in order, the repeats. Returns the ids of those decided."""
    with connect(settings) as connection:
        gates.lock(connection)
        decided = set(gates.decide_read_files(settings, connection))
        failures: list[str] = []
        repeats = duplicates.unread_repeats(connection)
        while repeats:
            with connect(settings) as second:
                failures = Loader(settings, second).load(repeats, wait=True, are_repeats=True)
            decided.update(gates.decide_read_files(settings, connection))
            pending = _pending_sizes(settings)
            decided.update(set(repeats) - set(pending))
            waiting = [file_id for file_id in repeats if file_id in pending]
            repeats = waiting if waiting != repeats else []
        notices.note_loaded_files(connection)
    raise_failures(failures)
    return sorted(decided)


def land(settings: Settings, paths: Iterable[Path]) -> list[int]:
    """Receives, loads and gates the files, and any that an interrupted run left pending. Returns all their ids."""
    load_layouts(settings.layouts_dir)  # A faulty layout is reported before anything is received.
    console = Console(stderr=True)
    columns = ("{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task("Receiving files", total=None)
        file_ids = sorted({*receive(settings, paths), *_pending_sizes(settings)})
        if not file_ids:
            return []
        with connect(settings) as connection:
            sizes = duplicates.unread_originals(connection, file_ids)
            progress.update(task, description="Reading files", total=len(sizes))
            failures = workers.load_all(settings, sizes, lambda count: progress.advance(task, count))
            if not failures and (taken_by_others := duplicates.unread_originals(connection, file_ids)):
                failures = Loader(settings, connection).load(taken_by_others, wait=True)
        progress.add_task("Running the gates", total=None)
        gate(settings)
    raise_failures(failures)
    return file_ids


def _pending_sizes(settings: Settings) -> dict[int, int]:
    with connect(settings) as connection:
        query = "select file_id, size_bytes from ops.files where state = 'pending' order by file_id"
        return dict(connection.execute(query).fetchall())
