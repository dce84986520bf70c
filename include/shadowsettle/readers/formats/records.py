"""What the backing sheets that have a header record, detail records and a footer share."""

from collections.abc import Iterator
from itertools import zip_longest
from operator import itemgetter
from typing import Any

from shadowsettle.layouts.schema import Column, RecordLayout
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.reading import Reading
from shadowsettle.readers.tables.headings import Fit, aligned, check_headings, fit_headings
from shadowsettle.readers.tables.sheets import Row, Sheet, filled_width
from shadowsettle.readers.tables.typed_rows import label
from shadowsettle.readers.values.cells import cell_parser
from shadowsettle.readers.values.local_time import stamp
from shadowsettle.readers.values.numbers import NumberStyle

LEAST_HEADER_FIELDS = 5  # its type, invoice number, sender, recipient and time


def fit_records(sheet: Sheet, layout: RecordLayout) -> Fit:
    by_headings = fit_headings(sheet, layout)
    header = _find_header(sheet, layout)
    if len(by_headings.positions) > len(layout.columns) // 3 or header is None:
        if header is None:
            by_headings.missing.append(f"a header record ({layout.record_types.header}, {', '.join(layout.header)})")
        return by_headings
    return Fit(header[0], {name: position for position, name in enumerate(layout.columns)}, [])


def _find_header(sheet: Sheet, layout: RecordLayout) -> Row | None:
    """The first header record, provided that headings, a detail or the footer come next."""
    types = layout.record_types
    top = [row for row in sheet.top if not _is_title(row[1])]
    for (line, cells), (_, following) in zip_longest(top, top[1:], fillvalue=(0, [types.footer])):
        if _type(cells) == types.header and filled_width(cells) >= LEAST_HEADER_FIELDS:
            is_wide = filled_width(following) > len(layout.columns) // 2
            return (line, cells) if is_wide or _type(following) in {types.detail, types.footer} else None
        if cells[0].strip().isdigit():
            break
    return None


def _type(cells: list[str]) -> str:
    return cells[0].strip().upper().removesuffix(".0")


def _is_title(cells: list[str]) -> bool:
    return filled_width(cells) == 1 and not cells[0].strip()[0].isdigit()


class Records:
    """Sorts a sheet's rows into its header, details and footer."""

    footer: Row  # known once the details have been read

    def __init__(self, sheet: Sheet, fit: Fit, layout: RecordLayout, reading: Reading) -> None:
        self._sheet, self._fit, self._layout, self._reading = sheet, fit, layout, reading
        self.header = _find_header(sheet, layout) or sheet.top[0]
        self._orders = {
            len(order): itemgetter(*(order.index(name) if name in order else -1 for name in layout.columns))
            for order in sorted(layout.detail_orders, key=len)
        }
        # Optional fields at the end of a record may be left off, as a spreadsheet does when they are blank.
        needed = [name for name, column in layout.columns.items() if not column.optional]
        self._least_widths = {len(order): max(map(order.index, needed)) + 1 for order in layout.detail_orders}
        check_headings(sheet, fit, reading)
        absent = [name for name in layout.columns if name not in fit.positions and name != "record_type"]
        if absent and fit.extra:
            cause = f"the column {quoted(fit.extra[0])} is not known, and may be one of {', '.join(absent)}"
            remedy = f"remove it, or add it to your copy of {layout.reader}.yaml"
            raise ReadError.at(sheet.source, fit.line, f"{cause}; {remedy}")

    def details(self) -> Iterator[Row]:
        if self._fit.headings:
            return aligned(self._sheet, self._fit, self._body())
        return map(self._in_column_order, self._body())

    def _body(self) -> Iterator[Row]:
        source, types = self._sheet.source, self._layout.record_types
        first_line = min(self.header[0], self._fit.line)
        rows = self._sheet.rows()
        line, has_details = first_line, False
        for line, cells in rows:
            if line < first_line:
                if filled_width(cells) > len(self._layout.columns) // 2:
                    raise ReadError.at(source, line, f"looks like data, but is above the header on line {first_line}")
                self._reading.note(f"line {line}, above the header: {quoted(' '.join(cells).strip())}")
            elif _type(cells) == types.footer and filled_width(cells) < len(self._layout.columns) // 2:
                self.footer = line, cells
                if after := next(rows, None):
                    raise ReadError.at(source, after[0], "comes after the footer; a file holds one invoice")
                return
            elif not has_details and _is_title(cells):
                self._reading.note(f"line {line}, above the details: {quoted(cells[0].strip())}")
            elif line not in (self.header[0], self._fit.line):
                has_details = True
                yield line, cells
        raise ReadError.at(source, line, f"the file ends without its footer (record {types.footer}): it is cut short")

    def _in_column_order(self, row: Row) -> Row:
        line, cells = row
        filled = filled_width(cells)
        for width, pick in self._orders.items():
            if filled <= width and self._least_widths[width] <= len(cells):
                # The last blank stands for each column that this order lacks.
                return line, list(pick(cells + [""] * (max(width - len(cells), 0) + 1)))
        cause = f"has {filled} fields, but a detail record has {' or '.join(map(str, self._orders))}"
        raise ReadError.at(self._sheet.source, line, f"{cause}: it is cut short, or in another layout")


def record_fields(sheet: Sheet, row: Row, columns: dict[str, Column], numbers: NumberStyle) -> dict[str, Any]:
    line, cells = row[0], row[1][1:]
    if filled_width(cells) > len(columns):
        raise ReadError.at(sheet.source, line, f"has more fields than its record type and {', '.join(columns)}")
    fields = {}
    for (name, column), cell in zip(columns.items(), cells + [""] * len(columns), strict=False):
        try:
            value = cell_parser(column, numbers)(cell)
            fields[name] = stamp(value) if value and column.type == "timestamp" else value
        except ValueError as error:
            raise ReadError.at(sheet.source, line, str(error), label(name, column)) from None
    return fields
