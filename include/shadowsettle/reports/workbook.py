"""Lays a document out as a workbook. Each cell is written by its type, so text is never a formula or a link.

Nothing is lost to Excel's limits: rows go on in another sheet, and text that no cell can hold is given in pieces.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from io import BytesIO
from typing import Any

import xlsxwriter  # type: ignore[import-untyped]

from shadowsettle.reports.document import UNKNOWN, Document, Kind, Table, figure, text
from shadowsettle.warehouse.builds.scope import IRISH_TIME

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_MOST_ROWS = 1_048_576
_MOST_CHARACTERS = 32_767  # in a cell. Excel counts a character beyond U+FFFF as two.
_MOST_IN_SHEET_NAME = 31
_MOST_EXACT = 10**15  # Excel keeps 15 digits of a number.
_FIRST_YEAR = 1900
_LONG_TEXT = "Long text"
FORMATS: dict[object, dict[str, object]] = {
    "title": {"bold": True, "font_size": 15},
    "label": {"bold": True},
    "note": {"italic": True, "font_color": "#555555"},
    "heading": {"bold": True, "font_color": "white", "bg_color": "#1F3A4D"},
    "figure heading": {"bold": True, "font_color": "white", "bg_color": "#1F3A4D", "align": "right", "indent": 2},
    "working": {"font_name": "Consolas"},
    "date": {"num_format": "yyyy-mm-dd", "align": "left"},
    "moment": {"num_format": "yyyy-mm-dd hh:mm", "align": "left"},
    Kind.TEXT: {"num_format": "@"},  # stays text when someone edits the cell
    Kind.NUMBER: {"align": "right"},
    Kind.MONEY: {"num_format": "#,##0.00", "align": "right"},
}


def as_workbook(document: Document) -> bytes:
    content = BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        writer = _Writer(book)
        writer.summary(document)
        for table in document.tables:
            writer.table(table)
        if document.workings:
            writer.working("\n\n\n".join(document.workings).splitlines())
        writer.long_texts()
    return content.getvalue()


class _Writer:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._formats = {name: book.add_format(properties) for name, properties in FORMATS.items()}
        self._pieces: list[dict[str, Any]] = []

    def summary(self, document: Document) -> None:
        sheet = self._add_sheet("Summary")
        sheet.set_column(0, 1, 36)
        self._write_text(sheet, 0, 0, document.title, "title")
        for row, (column, value) in enumerate(document.facts, 2):
            self._write_text(sheet, row, 0, column.heading, "label")
            self._write(sheet, row, 1, value, column.kind)

    def table(self, table: Table) -> None:
        foot = len(table.totals) + 1 if table.totals else 0
        if len(table.rows) + foot <= _MOST_ROWS - (3 if table.note else 1):
            self._write_table(self._add_sheet(table.title), table)
            return
        room = _MOST_ROWS - 3 - foot
        for part, start in enumerate(range(0, len(table.rows), room), 1):
            rows = table.rows[start : start + room]
            note = f"Rows {start + 1:,} to {start + len(rows):,} of {len(table.rows):,}, which fill several sheets."
            sheet = self._add_sheet(table.title, part)
            totals = table.totals if start + room >= len(table.rows) else ()
            self._write_table(sheet, replace(table, rows=rows, note=f"{note} {table.note}".strip(), totals=totals))

    def working(self, lines: Sequence[str]) -> None:
        room = len(lines) if len(lines) <= _MOST_ROWS else _MOST_ROWS - 1
        for part, start in enumerate(range(0, len(lines) or 1, room or 1), 1):
            sheet = self._add_sheet("Working", part)
            sheet.set_column(0, 0, 110)
            for row, line in enumerate(lines[start : start + room]):
                self._write_text(sheet, row, 0, line, "working")
            if start + room < len(lines):
                self._write_text(sheet, room, 0, "The working goes on in the next sheet.", "note")

    def long_texts(self) -> None:
        if self._pieces:
            columns = [text("sheet"), text("cell"), figure("piece", "Piece"), text("text")]
            self.table(Table(_LONG_TEXT, columns, self._pieces, "Text that is too long for one cell, in pieces."))

    def _add_sheet(self, name: str, part: int = 1) -> Any:
        ending = f" ({part})" if part > 1 else ""
        sheet = self._book.add_worksheet(name[: _MOST_IN_SHEET_NAME - len(ending)] + ending)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def _write_table(self, sheet: Any, table: Table) -> None:
        top = 2 if table.note else 0
        if table.note:
            self._write_text(sheet, 0, 0, table.note, "note")
        for index, column in enumerate(table.columns):
            style = "heading" if column.kind is Kind.TEXT else "figure heading"
            self._write_text(sheet, top, index, column.heading, style)
            values = [row[column.name] for row in table.rows]
            totals = [total.get(column.name, "") for total in table.totals]
            widest = max((len(str(value)) for value in (*values, *totals)), default=0)
            sheet.set_column(index, index, max(min(widest, 60), len(column.heading)) + 4)
            for row, value in enumerate(values, top + 1):
                self._write(sheet, row, index, value, column.kind)
            # A blank row keeps the totals out of a sort or a filter.
            for row, total in enumerate(table.totals, top + len(values) + 2):
                if column.name in total:
                    self._write(sheet, row, index, total[column.name], column.kind)
        sheet.freeze_panes(top + 1, 0)
        sheet.repeat_rows(top)
        sheet.autofilter(top, 0, top + len(table.rows), len(table.columns) - 1)

    def _write(self, sheet: Any, row: int, column: int, value: object, kind: Kind) -> None:
        """A number or a date that Excel cannot hold is written as text."""
        match value:
            case None:
                if kind is not Kind.TEXT:
                    self._write_text(sheet, row, column, UNKNOWN, kind)
            case bool():
                self._write_text(sheet, row, column, "yes" if value else "no", Kind.TEXT)
            case Decimal() | int() if -_MOST_EXACT < value < _MOST_EXACT:
                sheet.write_number(row, column, value, self._formats[Kind.NUMBER if kind is Kind.TEXT else kind])
            case datetime() if value.year >= _FIRST_YEAR:
                moment = value.astimezone(IRISH_TIME).replace(tzinfo=None)
                sheet.write_datetime(row, column, moment, self._formats["moment"])
            case date() if value.year >= _FIRST_YEAR:
                sheet.write_datetime(row, column, value, self._formats["date"])
            case _:
                self._write_text(sheet, row, column, str(value), Kind.TEXT)

    def _write_text(self, sheet: Any, row: int, column: int, value: str, style: object) -> None:
        # XlsxWriter takes text of this shape for its own rich text, and would copy it into the XML unescaped.
        shown = f"{value} " if value.startswith("<r>") and value.endswith("</r>") else value
        if len(shown.encode("utf-16-le", "replace")) > 2 * _MOST_CHARACTERS:
            place = {"sheet": sheet.name, "cell": xlsxwriter.utility.xl_rowcol_to_cell(row, column)}
            pieces = list(_in_pieces(value))
            self._pieces += [place | {"piece": number, "text": piece} for number, piece in enumerate(pieces, 1)]
            shown = f'[Too long for a cell. The whole text is in the sheet "{_LONG_TEXT}".] {pieces[0]}'
        sheet.write_string(row, column, shown, self._formats[style])


def _in_pieces(value: str) -> Iterator[str]:
    size = 16_000  # fits a cell even if every character counts as two
    return (value[start : start + size] for start in range(0, len(value), size))
