"""Reads reference files into a trial's scratch tables, and has the gates judge them there."""

import hashlib
import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

import psycopg
from psycopg.sql import SQL, Identifier

from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.landing import _plausible_dates, duplicates, gates, validation
from shadowsettle.landing.register import _files_in
from shadowsettle.landing.suites import read_checks
from shadowsettle.layouts import load_layouts
from shadowsettle.readers import Batch, limits, read_file
from shadowsettle.readers.containers import unpack
from shadowsettle.readers.errors import ReadError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import database_url
from shadowsettle.warehouse.project._overlay import project_folder
from shadowsettle.warehouse.trials._inputs import Inputs

FIRST_FILE_ID = 2_000_000_000  # Later than any real file, and the register's own numbers are not used up.

ENTER = """
    insert into {} (
        file_id, file_name, sha256, size_bytes, received_by, kind, is_found_by_scan, read_at, counts_from,
        build_id
    )
    values (%s, %s, %s, %s, 'plan', %s, %s, now(), now(), %s)
"""


@dataclass
class TriedFile:
    file_id: int
    name: str
    tables: list[str]
    record_count: int
    unrecognised: list[str]
    remark: str | None = None  # what the gates said
    duplicate_reason: str | None = None  # Such a file adds nothing.


def try_files(settings: Settings, inputs: Inputs, paths: Sequence[Path]) -> list[TriedFile]:
    """Adds the files to the inputs, in name order as a load would. One that it would reject or hold is an error."""
    if missing := [str(path) for path in paths if not path.exists()]:
        raise UsageError(f"No such file or folder: {', '.join(missing)}")
    with tempfile.TemporaryDirectory() as folder:
        try:
            members = sorted(_unpacked(settings, paths, Path(folder)))
            tried = [_read(settings, inputs, FIRST_FILE_ID + place, *member) for place, member in enumerate(members)]
        except ReadError as error:
            raise ShadowsettleError(f"There is no plan, because a load would reject this file. {error}") from error
    if not tried:
        raise UsageError(f"There are no files in {', '.join(map(str, paths))}.")
    _judge(settings, inputs, [file for file in tried if not file.duplicate_reason])
    return tried


def _unpacked(settings: Settings, paths: Sequence[Path], folder: Path) -> Iterator[tuple[str, Path, bool]]:
    """Gives each file's name, a copy of it, and whether it was only found in a folder."""
    named = {path.absolute() for path in paths}
    for number, path in enumerate(sorted(set(_files_in(paths, settings.home)), key=str)):
        limits.check_file_size(path.name, path.stat().st_size)
        for place, (name, stream) in enumerate(unpack(path, path.name)):
            copy = folder / f"{number:06}_{place:06}"
            with copy.open("wb") as output:
                shutil.copyfileobj(stream, output)
            yield PurePosixPath(name).name, copy, path not in named


def _read(settings: Settings, inputs: Inputs, file_id: int, name: str, path: Path, is_scanned: bool) -> TriedFile:
    reading = read_file(path, name, load_layouts(settings.layouts_dir))
    if not reading.is_reference:
        raise UsageError(
            f"{name} is not reference data: it was recognised as {reading.kind}. A plan takes rates and the other "
            "reference tables. Load bills and meter data with: shadowsettle run"
        )
    connection, files, content = inputs.connection, inputs.added_rows("ops", "files"), path.read_bytes()
    values = [file_id, name, hashlib.sha256(content).hexdigest(), len(content), reading.kind, is_scanned]
    connection.execute(SQL(ENTER).format(files), [*values, inputs.published.build_id])
    if twin := duplicates._counting_twin(connection, file_id, reading, f"{inputs.schema}.files"):
        connection.execute(SQL("delete from {} where file_id = %s").format(files), [file_id])
        is_tried = twin.file_id >= FIRST_FILE_ID
        reason = f"It has the same bytes as {twin.name}." if is_tried else duplicates._reason(connection, twin)
        return TriedFile(file_id, name, [], 0, [], duplicate_reason=reason.removeprefix(f"{name}: "))
    tables = sorted({_copy(inputs, file_id, name, batch) for batch in reading.batches if batch.rows})
    connection.execute(
        SQL("update {} set state = 'loaded', raw_tables = %s, record_count = %s where file_id = %s").format(files),
        [tables, reading.record_count, file_id],
    )
    return TriedFile(file_id, name, tables, reading.record_count, reading.unrecognised)


def _copy(inputs: Inputs, file_id: int, name: str, batch: Batch) -> str:
    table = batch.table.removeprefix("raw.")
    columns = SQL(", ").join(map(Identifier, ("file_id", *batch.columns)))
    statement = SQL("copy {} ({}) from stdin").format(inputs.added_rows("raw", table), columns)
    try:
        with inputs.connection.cursor() as cursor, cursor.copy(statement) as copy:
            for row in batch.rows:
                copy.write_row((file_id, *row))
    except (psycopg.DataError, psycopg.IntegrityError) as error:
        raise ShadowsettleError(f"{name}: a value cannot be stored ({error}), so a load would reject it.") from error
    return table


def _judge(settings: Settings, inputs: Inputs, tried: Sequence[TriedFile]) -> None:
    # Each file was marked as loaded, so that a later one could be its duplicate. The gates judge pending files.
    inputs.connection.execute(SQL("update {} set state = 'pending'").format(inputs.added_rows("ops", "files")))
    inputs.added_rows("ops", "reference_faults")
    present = {table for file in tried for table in file.tables}
    every_check = read_checks(settings.expectations_dir, project_folder(settings)) + _plausible_dates.checks()
    checks = [check for check in every_check if check.table in present]
    names = re.compile(rf"\b({'|'.join(rf'{schema}[.]{table}' for schema, table in inputs.replaced)})\b")

    def in_scratch(query: str) -> str:
        return names.sub(lambda name: f"{inputs.schema}.{name[0].partition('.')[2]}", query)

    file_ids = [file.file_id for file in tried]
    found = validation.unexpected_rows(database_url(settings), checks, file_ids, in_scratch) if checks else {}
    faults = [
        gates.Fault(check, row["file_id"], row["line_number"], row["detail"] or check.description)
        for check, rows in found.items()
        for row in rows
        if row["file_id"] in file_ids
    ]
    for file in tried:
        state, file.remark = gates._verdict(file.name, [fault for fault in faults if fault.file_id == file.file_id])
        if state == "held":
            raise ShadowsettleError(f"There is no plan, because a load would hold this file. {file.remark}")
    gates._set_keys_aside(inputs.connection, faults, inputs.schema, inputs.added_rows("ops", "reference_faults"))
    inputs.connection.execute(SQL("update {} set state = 'loaded'").format(inputs.added_rows("ops", "files")))
    for table in present:
        inputs.connection.execute(SQL("analyze {}").format(inputs.added_rows("raw", table)))
