"""Types a sheet's rows a chunk at a time, parsing each distinct cell of a column once."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from itertools import islice
from typing import Any

from shadowsettle import _limits
from shadowsettle.layouts.schema import Column, TableLayout
from shadowsettle.readers.errors import ReadError
from shadowsettle.readers.reading import Reading
from shadowsettle.readers.tables.day_order import DayOrder
from shadowsettle.readers.tables.headings import Fit, rows_under_headings
from shadowsettle.readers.tables.sheets import Row, Sheet
from shadowsettle.readers.values.cells import DATE_TYPES, NUMBER_TYPES, cell_parser
from shadowsettle.readers.values.numbers import NumberStyle

CHUNK_CELLS = 60_000
# The limits on dates go by column name, so that they also hold in a user's copy of a layout. The days billed are
# checked by `check_period`. Any other date, such as valid_to, may be any day of the calendar.
_DATE_LIMITS: dict[str, Callable[[date], date]] = {
    **dict.fromkeys(["invoice_date", "published_on", "settlement_date"], _limits.day),
    **dict.fromkeys(["valid_from", "rate_date"], _limits.start),
}


def read_table(sheet: Sheet, fit: Fit, layout: TableLayout, reading: Reading) -> Iterator[list[tuple[Any, ...]]]:
    """Chunks of the rows under a heading row: the line number, then the layout's columns."""
    numbers = number_style(sheet, lambda: rows_under_headings(sheet, fit, reading), layout.columns, fit.positions)
    for chunk in typed_chunks(sheet, rows_under_headings(sheet, fit, reading), layout.columns, fit.positions, numbers):
        reading.record_count += len(chunk)
        yield chunk


def number_style(
    sheet: Sheet, rows: Callable[[], Iterable[Row]], columns: dict[str, Column], positions: dict[str, int]
) -> NumberStyle:
    numeric = [position for name, position in positions.items() if columns[name].type in NUMBER_TYPES]
    return NumberStyle(lambda: (cells[position] for _, cells in rows() for position in numeric), sheet.delimiter)


def typed_chunks(
    sheet: Sheet, rows: Iterator[Row], columns: dict[str, Column], positions: dict[str, int], numbers: NumberStyle
) -> Iterator[list[tuple[Any, ...]]]:
    import pandas as pd

    parsers = {name: _limited_parser(name, column, numbers) for name, column in columns.items()}
    dated = {name: label(name, column) for name, column in columns.items() if column.type in DATE_TYPES}
    day_order = DayOrder(sheet, positions, dated)
    width = max(len(columns), *(len(cells) for _, cells in sheet.top))
    while chunk := list(islice(rows, CHUNK_CELLS // width)):
        lines = [line for line, _ in chunk]
        grid = pd.DataFrame([cells for _, cells in chunk], dtype=object).to_numpy()
        typed: list[list[Any]] = [lines]
        for name, parse in parsers.items():
            if name not in positions:
                typed.append([None] * len(lines))
                continue
            codes, distinct = pd.factorize(grid[:, positions[name]])
            values: list[Any] = []
            try:
                for cell in distinct.tolist():
                    values.append(parse(cell))
            except ValueError as error:
                line = lines[codes.tolist().index(len(values))]
                raise ReadError.at(sheet.source, line, str(error), label(name, columns[name])) from None
            typed.append(values if len(values) == len(lines) else list(map(values.__getitem__, codes.tolist())))
        day_order.see(chunk)
        yield list(zip(*typed, strict=True))
    day_order.check()


def _limited_parser(name: str, column: Column, numbers: NumberStyle) -> Callable[[str], Any]:
    parse = cell_parser(column, numbers)
    if column.type != "date" or name not in _DATE_LIMITS:
        return parse
    return lambda cell: (day := parse(cell)) and _DATE_LIMITS[name](day)


def label(name: str, column: Column) -> str:
    """What messages call a column."""
    return column.headings[0] if column.headings else name
