"""Turns delimited text and workbooks into the same thing: numbered rows of cells."""

import csv
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cached_property, partial
from itertools import islice
from pathlib import Path

from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.limits import LINE_CHARACTERS, ROW_CELLS, WORKBOOK_CELLS
from shadowsettle.readers.tables.error_cells import error_cells
from shadowsettle.readers.text import encoding_of, misread_part
from shadowsettle.readers.values.numbers import EXACT_DIGITS, NativeNumber

Row = tuple[int, list[str]]

TOP_ROWS = 30
_DELIMITERS = ",;\t|"
_DAY_ONE = {date(1900, 1, 1), datetime.combine(date(1900, 1, 1), time())}  # 24:00 in the format h:mm


@dataclass
class Sheet:
    file_name: str
    source: str  # how messages name it
    rows: Callable[[], Iterator[Row]]  # from the start on each call, without blank rows
    delimiter: str | None = None
    ends_mid_line: bool = False  # the text has no line break at its end
    name: str = ""  # on its tab, in a workbook

    @cached_property
    def top(self) -> list[Row]:
        """The first rows, among which a heading row or header record must be."""
        return list(islice(self.rows(), TOP_ROWS))


def filled_width(cells: list[str]) -> int:
    """The number of cells, leaving out the blank ones with which spreadsheets pad a row."""
    width = len(cells)
    while width and not cells[width - 1].strip():
        width -= 1
    return width


def text_sheet(path: Path, file_name: str) -> Sheet:
    lines = partial(text_lines, path, file_name, encoding_of(path))
    sample = list(islice(filter(str.strip, lines()), TOP_ROWS))
    delimiter = max(_DELIMITERS, key=lambda candidate: _cell_count(sample, candidate))
    return Sheet(file_name, file_name, lambda: _split(lines(), delimiter, file_name), delimiter, _ends_mid_line(path))


def _ends_mid_line(path: Path) -> bool:
    with path.open("rb") as stream:
        stream.seek(max(path.stat().st_size - 8, 0))
        return not stream.read().rstrip(b"\0\x1a").endswith((b"\n", b"\r"))


def text_lines(path: Path, file_name: str, encoding: str) -> Iterator[str]:
    with path.open(encoding=encoding, errors="replace", newline="") as stream:
        for number, line in enumerate(iter(partial(stream.readline, LINE_CHARACTERS), ""), 1):
            if "\0" in line or "\ufffd" in line:
                raise ReadError.at(file_name, number, "has damaged characters, or is not text; save it as UTF-8")
            if encoding == "cp1252" and (part := misread_part(line)):
                cause = f"{quoted(part)} shows that the file is not all UTF-8, nor Windows-1252; save it as UTF-8"
                raise ReadError.at(file_name, number, cause)
            if len(line) == LINE_CHARACTERS:
                raise ReadError.at(file_name, number, f"is longer than the limit of {LINE_CHARACTERS:,} characters")
            if line != "\x1a":  # the end-of-file mark of old Windows tools
                yield line.removeprefix("\ufeff")  # each of several files that were joined may have a byte order mark


def _cell_count(sample: list[str], delimiter: str) -> int:
    try:
        return sum(map(len, csv.reader(sample, delimiter=delimiter, skipinitialspace=True)))
    except csv.Error:
        return 0


def _split(lines: Iterator[str], delimiter: str, file_name: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            if len(cells) > ROW_CELLS:
                raise ReadError.at(file_name, line, f"has more than the limit of {ROW_CELLS:,} cells")
            if any(map(str.strip, cells)):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise ReadError.at(file_name, line, f"a quotation mark is unclosed or out of place ({error})") from error


def workbook_sheets(path: Path, file_name: str) -> list[Sheet]:
    import pandas as pd
    from python_calamine import CalamineError

    try:
        with path.open("rb") as stream:
            frames = pd.read_excel(stream, None, engine="calamine", header=None, dtype=object, na_filter=False)
        errors = list(error_cells(path))
    except (CalamineError, ValueError, OverflowError, LookupError, RuntimeError, SyntaxError) as error:
        raise ReadError.at(file_name, None, f"the workbook is damaged or has a password ({error})") from error
    grids = {name: frame.to_numpy().tolist() for name, frame in frames.items()}
    for name, row, column, text in errors:
        if name not in grids or min(row, column) < 0 or (row + 1) * (column + 1) > WORKBOOK_CELLS:
            cause = f"has {text} beyond the limit of {WORKBOOK_CELLS:,} cells, or outside its sheets; delete it"
            raise ReadError.at(f'{file_name}, sheet "{name}"', row + 1, cause)
        grid = grids[name]
        grid.extend([] for _ in range(row + 1 - len(grid)))
        if len(grid[row]) <= column:
            for cells in grid:
                cells.extend([""] * (max(column + 1, len(grid[0])) - len(cells)))
        grid[row][column] = text
    return [
        Sheet(file_name, f'{file_name}, sheet "{name}"', partial(_workbook_rows, grid), name=str(name))
        for name, grid in grids.items()
    ]


def _workbook_rows(grid: list[list[object]]) -> Iterator[Row]:
    for line, values in enumerate(grid, 1):
        cells = list(map(_cell_text, values))
        if any(map(str.strip, cells)):
            yield line, cells


def _cell_text(value: object) -> str:
    if isinstance(value, float) or (isinstance(value, int) and value >= 10**EXACT_DIGITS):
        return NativeNumber(format(Decimal(str(value)), "f"))
    if value in _DAY_ONE:
        return "24:00:00"
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat()
    if isinstance(value, timedelta):  # how a workbook holds 24:00 in the format [h]:mm
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(value)
