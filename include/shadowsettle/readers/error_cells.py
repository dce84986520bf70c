"""Finds the cells of an .xlsx workbook that hold an error such as #N/A, which calamine reads as blank."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

_MARK = re.compile(rb"""\st=["']e["']""")
_REFERENCE = re.compile(r"([A-Z]+)(\d+)")


def error_cells(path: Path) -> Iterator[tuple[str, int, int, str]]:
    """The sheet's name, the row and the column (both from 0), and the error."""
    if not zipfile.is_zipfile(path):
        return
    parser = etree.XMLParser(resolve_entities=False, no_network=True)
    with zipfile.ZipFile(path) as book:
        if "xl/workbook.xml" not in book.namelist():
            return
        links = etree.fromstring(book.read("xl/_rels/workbook.xml.rels"), parser)
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        for sheet in etree.fromstring(book.read("xl/workbook.xml"), parser).iter("{*}sheet"):
            target = next(targets[str(value)] for name, value in sheet.items() if str(name).endswith("}id"))
            content = book.read(target[1:] if target.startswith("/") else f"xl/{target}")
            if _MARK.search(content):
                for row, column, error in _errors(etree.fromstring(content, parser)):
                    yield sheet.get("name", ""), row, column, error


def _errors(sheet: etree._Element) -> Iterator[tuple[int, int, str]]:
    """A row or a cell that does not state its place follows the one before."""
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
