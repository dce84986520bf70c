"""Lays a document out as a workbook. Each cell is written by its type, so text is never a formula or a link."""

from datetime import date, datetime
from decimal import Decimal
from io import BytesIO
from typing import Any

import xlsxwriter  # type: ignore[import-untyped]

from shadowsettle.reports.document import UNKNOWN, Document, Kind, Table
from shadowsettle.warehouse.scope import IRISH_TIME

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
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
        formats = {name: book.add_format(properties) for name, properties in FORMATS.items()}
        sheet = _add_sheet(book, "Summary")
        sheet.set_column(0, 1, 36)
        _write_text(sheet, 0, 0, document.title, formats["title"])
        for row, (column, value) in enumerate(document.facts, 2):
            _write_text(sheet, row, 0, column.heading, formats["label"])
            _write(sheet, row, 1, value, column.kind, formats)
        for table in document.tables:
            _write_table(_add_sheet(book, table.title), table, formats)
        if document.workings:
            sheet = _add_sheet(book, "Working")
            sheet.set_column(0, 0, 110)
            for row, line in enumerate("\n\n\n".join(document.workings).splitlines()):
                _write_text(sheet, row, 0, line, formats["working"])
    return content.getvalue()


def _add_sheet(book: Any, name: str) -> Any:
    sheet = book.add_worksheet(name)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    return sheet


def _write_table(sheet: Any, table: Table, formats: dict[object, Any]) -> None:
    top = 2 if table.note else 0
    if table.note:
        _write_text(sheet, 0, 0, table.note, formats["note"])
    for index, column in enumerate(table.columns):
        _write_text(
            sheet, top, index, column.heading, formats["heading" if column.kind is Kind.TEXT else "figure heading"]
        )
        values = [row[column.name] for row in table.rows]
        widest = max((len(str(value)) for value in values), default=0)
        sheet.set_column(index, index, max(min(widest, 60), len(column.heading)) + 4)
        for row, value in enumerate(values, top + 1):
            _write(sheet, row, index, value, column.kind, formats)
    sheet.freeze_panes(top + 1, 0)
    sheet.repeat_rows(top)
    sheet.autofilter(top, 0, top + len(table.rows), len(table.columns) - 1)


def _write(sheet: Any, row: int, column: int, value: object, kind: Kind, formats: dict[object, Any]) -> None:
    match value:
        case None:
            if kind is not Kind.TEXT:
                _write_text(sheet, row, column, UNKNOWN, formats[kind])
        case bool():
            _write_text(sheet, row, column, "yes" if value else "no", formats[Kind.TEXT])
        case Decimal() | int():
            sheet.write_number(row, column, value, formats[Kind.NUMBER if kind is Kind.TEXT else kind])
        case datetime():
            sheet.write_datetime(row, column, value.astimezone(IRISH_TIME).replace(tzinfo=None), formats["moment"])
        case date():
            sheet.write_datetime(row, column, value, formats["date"])
        case _:
            _write_text(sheet, row, column, str(value), formats[Kind.TEXT])


def _write_text(sheet: Any, row: int, column: int, value: str, cell_format: Any) -> None:
    # XlsxWriter takes text of this shape for its own rich text, and would copy it into the XML unescaped.
    is_like_markup = value.startswith("<r>") and value.endswith("</r>")
    sheet.write_string(row, column, f"{value} " if is_like_markup else value, cell_format)
