"""Makes sure that a workbook is whole, and small enough to hold, before it is read."""

import json
import os
import subprocess
import sys
from pathlib import Path

from shadowsettle.readers import limits
from shadowsettle.readers.containers import is_packed, open_zip
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.tables import workbook_trial
from shadowsettle.readers.xml.xml_stream import refuse_doctype

_REMEDY = "delete the rows and columns beyond the table, or save it as CSV"


def check_workbook(path: Path, file_name: str, start: bytes) -> None:
    _check_size(file_name, path.stat().st_size)
    if is_packed(start):
        _check_parts(path, file_name)
    extents = _extents(path, file_name)
    if sum(rows * columns for _, rows, columns in extents) > limits.WORKBOOK_CELLS:
        name, rows, columns = max(extents, key=lambda extent: extent[1] * extent[2])
        extent = f"sheet {quoted(name)} reaches row {rows:,} and column {columns:,}"
        cause = f"the workbook is past the limit of {limits.WORKBOOK_CELLS:,} cells, as {extent}; {_REMEDY}"
        raise ReadError.at(file_name, None, cause)


def _check_size(file_name: str, size: int) -> None:
    if size > limits.WORKBOOK_BYTES:
        cause = f"the workbook is past the limit of {limits.size_text(limits.WORKBOOK_BYTES)} unpacked; {_REMEDY}"
        raise ReadError.at(file_name, None, cause)


def _check_parts(path: Path, file_name: str) -> None:
    """Checks a zipped workbook's size, refuses any DOCTYPE, and reads each part to its end to test its checksum.

    calamine, which reads the cells, stops at a sheet's last cell and so would not notice damage.
    """
    with open_zip(path, file_name) as book:
        size = sum(part.file_size for part in book.infolist())
        _check_size(file_name, size)
        for part in book.infolist():
            with book.open(part) as stream:
                if part.filename.startswith("xl/") and part.filename.endswith((".xml", ".rels")):
                    refuse_doctype(stream.read(2**16), file_name)
                while stream.read(limits.MIB):
                    pass


def _extents(path: Path, file_name: str) -> list[tuple[str, int, int]]:
    """Gives each sheet's name, rows and columns, by opening the workbook in a separate process.

    calamine allocates a grid as far as the last cell, and aborts the whole process if there is too little memory.
    """
    # With -P, the readers beside the script do not hide standard modules of the same name.
    caps = map(str, (limits.WORKBOOK_OPENING_BYTES, limits.WORKBOOK_CELLS))
    command = [sys.executable, "-P", workbook_trial.__file__, str(path), *caps]
    environment = os.environ | {"RUST_BACKTRACE": "0"}
    trial = subprocess.run(command, capture_output=True, text=True, errors="replace", env=environment, check=False)
    if trial.returncode == 0:
        return [(name, rows, columns) for name, rows, columns in json.loads(trial.stdout)]
    if "Cell limit exceeded" in trial.stderr:  # calamine's own limit, which is higher
        cause = f"the workbook is past the limit of {limits.WORKBOOK_CELLS:,} cells, as when a cell is far out"
        raise ReadError.at(file_name, None, f"{cause}; {_REMEDY}")
    if "memory allocation" in trial.stderr or "MemoryError" in trial.stderr:
        limit = limits.size_text(limits.WORKBOOK_OPENING_BYTES)
        cause = f"the workbook needs more than the limit of {limit} of memory; {_REMEDY}"
        raise ReadError.at(file_name, None, cause)
    if not trial.stderr:  # It was killed, which says nothing of the file.
        raise OSError(f"the process that opens the workbook ended with status {trial.returncode}")
    detail = quoted(trial.stderr.strip().splitlines()[-1].split(": ", 1)[-1])
    raise ReadError.at(file_name, None, f"the workbook is damaged or has a password ({detail})")
