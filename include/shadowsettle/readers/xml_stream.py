"""Streams an XML file, handing over each wanted element once it is whole and then dropping it."""

from collections.abc import Callable, Generator, Iterator
from pathlib import Path
from typing import Any, cast

from lxml import etree

from shadowsettle.readers.errors import ReadError
from shadowsettle.readers.text import xml_encoding

BLOCK_BYTES = 2**16
_SAFE: dict[str, Any] = {
    "resolve_entities": False,
    "load_dtd": False,
    "no_network": True,
    "remove_comments": True,
    "remove_pis": True,
    "collect_ids": False,
}
_LAST_EXACT_LINE = 65534


def stream_elements(
    path: Path, file_name: str, is_wanted: Callable[[str], bool], on_other: Callable[[etree._Element], None]
) -> Generator[etree._Element, None, None]:
    """The outermost wanted elements. `on_other` sees each leaf outside them."""
    try:
        with path.open("rb") as stream:
            block = stream.read(BLOCK_BYTES)
            # Asking only for the root's event spares Python an object for each of millions of elements.
            parser = etree.XMLPullParser(
                events=("start",), tag=_root_tag(block, file_name), encoding=xml_encoding(block), **_SAFE
            )
            root: Any = None
            while block:
                parser.feed(block)
                for _, element in parser.read_events():
                    root = element if root is None else root
                block = stream.read(BLOCK_BYTES)
                if block and root is not None:
                    yield from _drain(root, is_wanted, on_other, is_whole=False)
            yield from _drain(parser.close(), is_wanted, on_other, is_whole=True)
    except etree.XMLSyntaxError as error:
        cause = f"the XML is cut short or damaged ({error.msg.rpartition(', line ')[0] or error.msg})"
        raise ReadError.at(file_name, error.lineno, cause) from error


def line_of(element: etree._Element) -> int:
    """The line of an element's start tag. Past 65,534, libxml2 gives that on which the text after the tag ends."""
    line = cast(int, element.sourceline)
    if line > _LAST_EXACT_LINE:
        line -= (element.text or ("" if len(element) else element.tail) or "").count("\n")
    return line


def _root_tag(block: bytes, file_name: str) -> str:
    """Parses no further than the root's start tag, so that a DTD is refused before any entity is used."""
    parser = etree.XMLPullParser(events=("start",), encoding=xml_encoding(block), **_SAFE)
    for start in range(0, len(block), 128):
        parser.feed(block[start : start + 128])
        for _, root in cast(Iterator[tuple[str, Any]], parser.read_events()):
            if root.getroottree().docinfo.doctype:
                cause = "has a DOCTYPE, and XML with a DTD or entities is refused; remove it"
                raise ReadError.at(file_name, root.sourceline, cause)
            return str(root.tag)
    raise ReadError.at(file_name, 1, "the XML is cut short, or does not begin with an element")


def _drain(
    parent: etree._Element,
    is_wanted: Callable[[str], bool],
    on_other: Callable[[etree._Element], None],
    *,
    is_whole: bool,
) -> Iterator[etree._Element]:
    """Of an element that is still being parsed, only the last child can be unfinished."""
    children = list(parent)
    for child in children:
        is_finished = is_whole or child is not children[-1]
        if is_wanted(child.tag):
            if is_finished:
                yield child
        elif len(child):
            yield from _drain(child, is_wanted, on_other, is_whole=is_finished)
        elif is_finished:
            on_other(child)
        if is_finished:
            child.clear()
            parent.remove(child)
