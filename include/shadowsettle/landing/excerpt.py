"""A few lines of an archived file, numbered as the readers number them. XML shows only what its layout reads."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice, takewhile
from pathlib import Path

from shadowsettle.errors import ShadowsettleError
from shadowsettle.landing._xml_view import NOT_SHOWN, xml_view
from shadowsettle.layouts import Layouts, load_layouts
from shadowsettle.readers.containers import is_packed, is_workbook
from shadowsettle.readers.tables.sheets import filled_width, workbook_sheets
from shadowsettle.readers.text import marked_encoding
from shadowsettle.readers.xml._markup import holds_markup, starts_as_xml

LONGEST_SHOWN = 4000
LARGEST_WORKBOOK_BYTES = 20 * 2**20  # a workbook can only be opened whole


@dataclass(frozen=True)
class Excerpt:
    source: str
    lines: list[tuple[int, str]]
    has_more: bool
    note: str | None = None  # what was left out


def excerpts(path: Path, file_name: str, first: int, last: int, layouts: Layouts | None = None) -> list[Excerpt]:
    """Gives lines `first` to `last`: one excerpt for a text or XML file, and one for each sheet of a workbook."""
    if not path.is_file():
        raise ShadowsettleError("The file is not in the archive.")
    if is_workbook(path):
        if path.stat().st_size > LARGEST_WORKBOOK_BYTES:
            raise ShadowsettleError(f"The workbook is too large to show here. Its copy is {path}.")
        return [
            _cut(sheet.source, ((n, " | ".join(row[: filled_width(row)])) for n, row in sheet.rows()), first, last)
            for sheet in workbook_sheets(path, file_name)
        ]
    with path.open("rb") as stream:
        start = stream.read(1024)
    if is_packed(start):
        raise ShadowsettleError("The file is a zip or gzip, and has no lines to show.")
    if starts_as_xml(start):
        lines, note = xml_view(path, file_name, layouts or load_layouts(), first, last)
        return [replace(_cut(file_name, iter(lines), first, last), note=note)]
    if holds_markup(path):
        raise ShadowsettleError(NOT_SHOWN)
    return [_cut(file_name, _text_lines(path, marked_encoding(start), first), first, last)]


def _cut(source: str, lines: Iterator[tuple[int, str]], first: int, last: int) -> Excerpt:
    wanted = list(islice((line for line in lines if line[0] >= first), last - first + 2))
    shown = [
        (number, text[:LONGEST_SHOWN].replace("\0", "\ufffd") + ("…" if len(text) > LONGEST_SHOWN else ""))
        for number, text in takewhile(lambda line: line[0] <= last, wanted)
    ]
    return Excerpt(source, shown, len(wanted) > len(shown))


def _text_lines(path: Path, encoding: str | None, first: int) -> Iterator[tuple[int, str]]:
    """Yields numbered lines from `first` on, cutting long ones short, since a whole XML file may be one line.

    Without a known `encoding`, each line is decoded by itself, which saves reading the file twice.
    """
    limit = 4 * (LONGEST_SHOWN + 1)
    with path.open(encoding=encoding or "latin-1", errors="replace") as stream:
        for number, line in enumerate(iter(lambda: stream.readline(limit), ""), 1):
            if number >= first:
                yield number, (line if encoding else _decoded(line.encode("latin-1"), limit)).rstrip("\n")
            rest = line
            while rest and not rest.endswith("\n"):
                rest = stream.readline(2**20)


def _decoded(line: bytes, limit: int) -> str:
    try:
        return line.decode()
    except UnicodeDecodeError as error:
        is_cut_in_a_character = len(line) == limit and error.end == limit
        return line.decode("utf-8" if is_cut_in_a_character else "cp1252", "replace")
