"""Writes an XML file out again with only what its layout reads, because the rest may be personal data."""

from collections.abc import Iterator
from itertools import groupby, islice
from operator import itemgetter
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

from lxml import etree

from shadowsettle.errors import ShadowsettleError
from shadowsettle.layouts import Layouts
from shadowsettle.layouts.schema import XmlLayout, plain_name
from shadowsettle.readers.errors import ReadError
from shadowsettle.readers.xml._xml_recognition import open_document
from shadowsettle.readers.xml.xml_misfits import local_name
from shadowsettle.readers.xml.xml_stream import line_of

NOT_SHOWN = (
    "This XML is damaged or of no known kind, so it is not shown: any part of it could be personal data. "
    "The archive has it as it came."
)
_ONLY_FIELDS = "Only the fields that the layout reads are shown, as the rest may be personal data."
_ONLY_HEADER = "No layout reads this type of message, so only its header is shown."
# This many further messages are parsed too, because damage that joins a name to a field may show only later.
_CHECKED_BEYOND = 100
_MOST_PIECES = 5000  # tags, which is more than a page shows

Piece = tuple[int, int, str]  # the line, the depth and the text


def xml_view(path: Path, file_name: str, layouts: Layouts, first: int, last: int) -> tuple[list[tuple[int, str]], str]:
    """The lines from `first` to one past `last` that have anything to show, and a note on what is left out."""
    pieces: list[Piece] = []
    try:
        document = open_document(path, file_name, layouts)
        if document.header:
            pieces += _pieces(document.header.element, "header", document.layout, 0)
        elements = document.outer_elements()
        for element in elements:
            if _last_line(element) >= first and not document.reading.is_unused:
                own = _pieces(element, document.role(element.tag) or "message", document.layout, 0)
                pieces += islice((piece for piece in own if piece[0] >= first), _MOST_PIECES)
            if len(pieces) >= _MOST_PIECES or (pieces and pieces[-1][0] > last):
                break
        for _ in islice(elements, _CHECKED_BEYOND):
            pass
        document.close()
    except ReadError:
        raise ShadowsettleError(NOT_SHOWN) from None
    lines = []
    for line, group in groupby(pieces, itemgetter(0)):
        on_line = list(group)
        lines.append((line, "  " * on_line[0][1] + "".join(text for _, _, text in on_line)))
    return lines, _ONLY_HEADER if document.reading.is_unused else _ONLY_FIELDS


def _last_line(element: etree._Element) -> int:
    while len(element):
        element = element[-1]
    return line_of(element)


def _pieces(element: etree._Element, role: str, layout: XmlLayout, depth: int) -> Iterator[Piece]:
    fields, name, line = layout.elements[role].field_by_name, local_name(element.tag), line_of(element)
    attributes = "".join(
        f" {local_name(str(key))}={quoteattr(str(value))}"
        for key, value in element.items()
        if plain_name(key) in fields
    )
    inner = list(_inner_pieces(element, role, layout, depth + 1))
    yield line, depth, f"<{name}{attributes}{'' if inner else '/'}>"
    if inner:
        yield from inner
        yield inner[-1][0], depth, f"</{name}>"


def _inner_pieces(parent: etree._Element, role: str, layout: XmlLayout, depth: int) -> Iterator[Piece]:
    """Yields the known fields and elements below `parent`. Unknown elements are searched, but not shown."""
    for child in parent:
        plain, name = plain_name(child.tag), local_name(child.tag)
        if own_role := layout.role_by_name.get(plain):
            yield from _pieces(child, own_role, layout, depth)
        elif plain in layout.elements[role].field_by_name and not len(child):
            yield line_of(child), depth, f"<{name}>{escape((child.text or '').strip())}</{name}>"
        elif plain not in layout.unused_names:
            yield from _inner_pieces(child, role, layout, depth)
