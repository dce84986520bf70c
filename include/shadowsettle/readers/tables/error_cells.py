"""Finds the cells of a workbook that hold an error such as #N/A, which calamine reads as blank."""

import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

NOT_CALCULATED = "#UNCALCULATED!"  # stands for a formula that was saved without its result

_MARK = re.compile(rb"""\st=["']e["']|</f>(?:<v ?/>|<v></v>)?</c>""")
_REFERENCE = re.compile(r"([A-Z]+)(\d+)")
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
# The types of the .xlsb records that matter here.
_ROW, _ERROR_VALUE, _ERROR_FORMULA, _SHEET = 0, 3, 11, 156
_SHEET_COLUMNS = 2**14

_Cell = tuple[str, int, int, str]


def error_cells(path: Path) -> Iterator[_Cell]:
    """Yields each error cell as its sheet's name, its row and column (both from 0), and the error."""
    with path.open("rb") as stream:
        is_zip = stream.read(2) == b"PK"
    if not is_zip:
        yield from _in_xls(path)
        return
    with zipfile.ZipFile(path) as book:
        for part, find in (("xl/workbook.xml", _in_xlsx), ("xl/workbook.bin", _in_xlsb), ("content.xml", _in_ods)):
            if part in book.namelist():
                yield from find(book)


def _parse(content: bytes) -> etree._Element:
    return etree.fromstring(content, etree.XMLParser(resolve_entities=False, no_network=True))


def _parts(book: zipfile.ZipFile, index: str) -> dict[str, str]:
    """The path of each part of the workbook, by its id."""
    targets = {link.get("Id", ""): link.get("Target", "") for link in _parse(book.read(f"xl/_rels/{index}.rels"))}
    return {key: target[1:] if target.startswith("/") else f"xl/{target}" for key, target in targets.items()}


def _in_xlsx(book: zipfile.ZipFile) -> Iterator[_Cell]:
    parts = _parts(book, "workbook.xml")
    for sheet in _parse(book.read("xl/workbook.xml")).iter("{*}sheet"):
        content = book.read(next(parts[str(value)] for name, value in sheet.items() if str(name).endswith("}id")))
        if _MARK.search(content):
            for row, column, error in _errors(_parse(content)):
                yield sheet.get("name", ""), row, column, error


def _errors(sheet: etree._Element) -> Iterator[tuple[int, int, str]]:
    """Yields the row, column and error of each error cell in an .xlsx sheet.

    A row or cell that does not state its position is taken to follow the one before.
    """
    line = 0
    for row in sheet.iter("{*}row"):
        line, column = int(row.get("r") or line + 1), 0
        for cell in row.iter("{*}c"):
            if reference := _REFERENCE.fullmatch(cell.get("r", "")):
                column = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(reference[1])))
            else:
                column += 1
            if cell.get("t") == "e":
                yield line - 1, column - 1, cell.findtext("{*}v") or "#N/A"
            elif cell.get("t", "n") == "n" and cell.find("{*}f") is not None and not cell.findtext("{*}v"):
                yield line - 1, column - 1, NOT_CALCULATED


def _in_xls(path: Path) -> Iterator[_Cell]:
    import xlrd

    try:
        book = xlrd.open_workbook(path, logfile=io.StringIO(), ragged_rows=True, use_mmap=False)
    except Exception as error:  # xlrd has no one class for a damaged file
        raise ValueError(str(error)) from error
    for sheet in book.sheets():
        for row in range(sheet.nrows):
            for column, cell_type in enumerate(sheet.row_types(row)):
                if cell_type == xlrd.XL_CELL_ERROR:
                    yield sheet.name, row, column, _ERRORS.get(sheet.cell_value(row, column), "#N/A")


def _in_xlsb(book: zipfile.ZipFile) -> Iterator[_Cell]:
    parts = _parts(book, "workbook.bin")
    for entry in (body for kind, body in _records(book.read("xl/workbook.bin")) if kind == _SHEET):
        id_end = 12 + 2 * int.from_bytes(entry[8:12], "little")
        name = entry[id_end + 4 :].decode("utf-16-le")
        row = 0
        for kind, body in _records(book.read(parts[entry[12:id_end].decode("utf-16-le")])):
            if kind == _ROW:
                row = int.from_bytes(body[:4], "little")
            elif kind in (_ERROR_VALUE, _ERROR_FORMULA):
                yield name, row, int.from_bytes(body[:4], "little"), _ERRORS.get(sum(body[8:9]), "#N/A")


def _records(content: bytes) -> Iterator[tuple[int, bytes]]:
    """Each record of an .xlsb part is its type, its length and its body."""
    stream = io.BytesIO(content)
    while stream.tell() < len(content):
        yield _varying_integer(stream), stream.read(_varying_integer(stream))


def _varying_integer(stream: io.BytesIO) -> int:
    """Reads an .xlsb integer. Each byte gives seven bits, lowest first, and its top bit says that more follow."""
    value = 0
    for shift in (0, 7, 14, 21):
        byte = int.from_bytes(stream.read(1))
        value |= (byte & 127) << shift
        if byte < 128:
            break
    return value


def _in_ods(book: zipfile.ZipFile) -> Iterator[_Cell]:
    content = book.read("content.xml")
    if b'value-type="error"' not in content:
        return
    for sheet in _parse(content).iter("{*}table"):
        space = f"{{{etree.QName(sheet).namespace}}}"
        line = 0
        for row in sheet.iter("{*}table-row"):
            column = 0
            for cell in row:
                width = int(cell.get(f"{space}number-columns-repeated", "1"))
                if any(str(name).endswith("}value-type") and value == "error" for name, value in cell.items()):
                    text = cell.findtext("{*}p", "")
                    for at in range(column, min(column + width, _SHEET_COLUMNS)):
                        yield sheet.get(f"{space}name", ""), line, at, text if text in _ERRORS.values() else "#N/A"
                column += width
            line += int(row.get(f"{space}number-rows-repeated", "1"))
