"""Streams an XML file, handing over each wanted element once it is whole and then dropping it."""

from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, cast

from lxml import etree

from shadowsettle.readers import limits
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
_FAULTS = {
    "premature end": "it ends before an element does",
    "tag mismatch": "a closing tag is not that of the open element",
    "extra content": "something follows the end of the document, or that end is lost",
    "encoding": "a character is not in the encoding that the file declares",
    "entity": "an & is not written as &amp;",
    "namespace": "a namespace is wrong, or is not declared",
    "redefined": "an attribute is repeated",
    "attribute": "an attribute or its quotation marks are broken",
    "attvalue": "an attribute or its quotation marks are broken",
    "end of start tag": "a tag is not closed",
    "char": "a character is not allowed in XML",
}


def stream_elements(
    path: Path,
    file_name: str,
    is_wanted: Callable[[str], bool],
    on_other: Callable[[etree._Element], None],
    is_wrapper: Callable[[etree._Element, bool], bool] = lambda _element, _is_finished: False,
) -> Generator[etree._Element, None, None]:
    """Yields each wanted element that is not inside another. `on_other` is called for each leaf outside them.

    If `is_wrapper` is true of a wanted element, it is searched instead of yielded. That function is given the element
    as parsed so far, and whether it is complete.
    """
    held = 0  # the bytes parsed since an element was last dropped

    def drain(parent: etree._Element, *, is_whole: bool) -> Iterator[etree._Element]:
        """Yields the wanted elements below `parent` that are complete, and frees every complete child.

        While `parent` is still being parsed, only its last child can be incomplete.
        """
        nonlocal held
        children = list(parent)
        for child in children:
            is_finished = is_whole or child is not children[-1]
            if is_wanted(child.tag) and not is_wrapper(child, is_finished):
                if is_finished:
                    yield child
            elif len(child):
                yield from drain(child, is_whole=is_finished)
            elif is_finished:
                on_other(child)
            if is_finished:
                child.clear()
                parent.remove(child)
                held = 0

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
                held += len(block)
                if held > limits.XML_MESSAGE_BYTES:
                    raise _too_long(file_name, root)
                block = stream.read(BLOCK_BYTES)
                if block and root is not None:
                    yield from drain(root, is_whole=False)
            yield from drain(parser.close(), is_whole=True)
    except etree.XMLSyntaxError as error:
        raise ReadError.at(file_name, error.lineno, _cause(error)) from None


def refuse_doctype(start: bytes, file_name: str) -> None:
    """Raises `ReadError` if the XML has a DOCTYPE.

    The parser is used to look for one, because it knows the encodings and reports a DOCTYPE before acting on it.
    """

    class Target:
        def doctype(self, *_: object) -> None:
            raise ReadError.at(file_name, None, "has a DOCTYPE, and XML with a DTD or entities is refused; remove it")

        def close(self) -> None:
            pass

    with suppress(etree.XMLSyntaxError):
        etree.fromstring(start, etree.XMLParser(target=cast(Any, Target()), encoding=xml_encoding(start), **_SAFE))


def line_of(element: etree._Element) -> int:
    """Gives the line of an element's start tag.

    Past line 65,534, libxml2 reports the line where the text after the tag ends, so that text's lines are taken off.
    """
    line = cast(int, element.sourceline)
    if line > _LAST_EXACT_LINE:
        line -= (element.text or ("" if len(element) else element.tail) or "").count("\n")
    return line


def _root_tag(block: bytes, file_name: str) -> str:
    """Gives the root's tag. It parses no further than that, so a DTD is refused before any entity is used."""
    parser = etree.XMLPullParser(events=("start",), encoding=xml_encoding(block), **_SAFE)
    try:
        for start in range(0, len(block), 128):
            parser.feed(block[start : start + 128])
            for _, root in cast(Iterator[tuple[str, Any]], parser.read_events()):
                if root.getroottree().docinfo.doctype:
                    refuse_doctype(block, file_name)
                return str(root.tag)
    except etree.XMLSyntaxError:
        refuse_doctype(block, file_name)
        raise
    refuse_doctype(block, file_name)
    raise ReadError.at(file_name, 1, "the XML is cut short, or does not begin with an element")


def _too_long(file_name: str, root: Any) -> ReadError:
    line = line_of(root[-1]) if root is not None and len(root) else None
    limit = limits.size_text(limits.XML_MESSAGE_BYTES)
    return ReadError.at(file_name, line, f"one message or element is longer than the limit of {limit}")


def _cause(error: etree.XMLSyntaxError) -> str:
    detail = " ".join((error.msg.rpartition(", line ")[0] or error.msg).split())
    if "Excessive depth" in detail:
        return f"elements are nested deeper than the limit of {limits.XML_DEPTH}"
    if any(sign in detail.lower() for sign in ("huge", "too big")):
        return f"one text or value is longer than the limit of {limits.XML_TEXT_BYTES:,} bytes"
    # The parser's own words quote the file, which may hold personal data.
    fault = next((words for sign, words in _FAULTS.items() if sign in detail.lower()), "its markup is broken")
    return f"the XML is cut short or damaged ({fault}, at column {error.position[1]})"
