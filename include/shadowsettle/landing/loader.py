"""Reads archived files into raw. Each file is loaded whole or not at all."""

import gc
from collections.abc import Iterable

import psycopg

from shadowsettle.errors import ShadowsettleError
from shadowsettle.landing import archive, duplicates, error_queue, groups, process_log, read_marks
from shadowsettle.layouts import load_layouts
from shadowsettle.readers import Reading, read_file
from shadowsettle.readers.errors import ReadError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.copy import RawWriter, RefusedRowError

CLAIM = "select file_name, sha256 from ops.files where file_id = %s and state = 'pending' and read_at is null"
NOTHING_LOADED = "Nothing from this file was loaded."
NAMES_SHOWN = 10
OBJECTS_BETWEEN_COLLECTIONS = 50_000


class Loader:
    """Reads files into raw, on a connection that nothing else may use. Several loaders may get the same files."""

    def __init__(self, settings: Settings, connection: psycopg.Connection) -> None:
        self._settings = settings
        self._connection = connection
        self._layouts = load_layouts(settings.layouts_dir)
        self._writer = RawWriter(settings, connection)
        self._actor = process_log.current_actor()
        # At its default of 700, the garbage collector searches each batch of rows many times, and finds nothing.
        gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
        # A file whose commit is lost in a crash is still pending, and is read again. The gate's commit is durable.
        connection.execute("set synchronous_commit = off")

    def load(self, file_ids: Iterable[int], *, wait: bool = False, are_repeats: bool = False) -> list[str]:
        """Loads the files, and gives a message for each that stays pending through no fault of its own.

        A file that another loader is reading is skipped or, with `wait`, waited for.
        """
        ids = list(file_ids)
        if wait or are_repeats:
            return self._load_singly(ids, wait, are_repeats)
        failures = []
        for start in range(0, len(ids), groups.GROUP_FILES):
            group = ids[start : start + groups.GROUP_FILES]
            done = groups.load_small_files(self._settings, self._connection, self._layouts, self._actor, group)
            failures += self._load_singly([file_id for file_id in group if file_id not in done], False, False)
        return failures

    def _load_singly(self, file_ids: list[int], wait: bool, are_repeats: bool) -> list[str]:
        failures: list[str] = []
        for file_id in file_ids:
            try:
                self._load_file(file_id, wait, are_repeats)
            except (psycopg.Error, OSError, MemoryError, ShadowsettleError) as error:
                if self._connection.closed:
                    return [*failures, f"The connection to PostgreSQL was lost: {error}"]
                failures.append(self._note_failure(file_id, error))
        return failures

    def _load_file(self, file_id: int, wait: bool, is_repeat: bool) -> None:
        file_name, reading = "", None
        try:
            with self._connection.transaction():
                lock = "for no key update" if wait else "for no key update skip locked"
                file = self._connection.execute(f"{CLAIM} {lock}", [file_id]).fetchone()
                if file is None or (is_repeat and duplicates.has_undecided_twin(self._connection, file_id)):
                    return
                file_name, sha256 = file
                path = archive.path_of(self._settings, sha256)
                if not path.is_file():
                    reason = f"{file_name}: its bytes have gone from the archive. Send the file again."
                    error_queue.reject(self._settings, self._connection, file_id, reason)
                    return
                reading = read_file(path, file_name, self._layouts)
                if not is_repeat or not duplicates.mark_if_duplicate(self._connection, file_id, self._actor, reading):
                    self._copy(file_id, reading)
            return
        except ReadError as error:
            reason = str(error)
        except RefusedRowError as error:
            place = f"{file_name}, line {error.line_number}" if error.line_number else file_name
            reason = f"{place}: a value cannot be stored ({error}). {NOTHING_LOADED}"
        except (psycopg.Error, OSError, MemoryError, ShadowsettleError):
            raise
        except Exception as error:  # Content that no reader foresaw must not stop the other files.
            reason = f"{file_name}: the reader failed ({type(error).__name__}: {error}). {NOTHING_LOADED}"
        error_queue.reject(self._settings, self._connection, file_id, reason, reading.kind if reading else None)

    def _copy(self, file_id: int, reading: Reading) -> None:
        tables = set()
        for batch in reading.batches:
            if rows := list(batch.rows):
                table = batch.table.removeprefix("raw.")
                self._writer.write(file_id, table, batch.columns, rows)
                tables.add(table)
        read_marks.record(self._connection, self._actor, [read_marks.Mark(file_id, reading, tables)])

    def _note_failure(self, file_id: int, error: Exception) -> str:
        file = self._connection.execute("select file_name from ops.files where file_id = %s", [file_id]).fetchone()
        message = error_queue.storable(f"{file[0] if file else file_id}: {error}")
        process_log.record(self._connection, self._actor, "load", {file_id: message})
        return message


def raise_failures(failures: list[str]) -> None:
    if failures:
        listed = "\n".join(list(dict.fromkeys(failures))[:NAMES_SHOWN])
        raise ShadowsettleError(f"Some files could not be loaded. They stay pending, for the next run.\n{listed}")
