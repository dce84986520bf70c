"""A file of market messages, seen through its layout: elements have roles, and fields are found by any spelling."""

from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from typing import TypeVar, cast

from lxml import etree

from shadowsettle.layouts.schema import XmlLayout, plain_name
from shadowsettle.readers.cells import parse_identifier, parse_integer
from shadowsettle.readers.dates import parse_timestamp
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.local_time import stamp
from shadowsettle.readers.reading import Batch, Reading
from shadowsettle.readers.xml_stream import line_of, stream_elements

T = TypeVar("T")


class Document:
    def __init__(self, path: Path, file_name: str, layout: XmlLayout) -> None:
        self.file_name = file_name
        self.layout = layout
        self.reading = Reading(kind="")
        self._elements = stream_elements(path, file_name, lambda tag: self.role(tag) is not None, self.note_element)
        self._trailer: dict[str, int | None] = {}
        first = next(self._elements, None)
        self.header = Node(self, first, "header") if first is not None and self.role(first.tag) == "header" else None
        self.first_row = None if self.header else first  # of a report, which has no header

    def role(self, tag: str) -> str | None:
        return self.layout.role_by_name.get(plain_name(tag))

    def messages(self) -> Iterator["Node"]:
        """The messages after the header, counted as they go. Each is emptied when the next is asked for."""
        return (Node(self, element, "message") for element in self.message_elements())

    def message_elements(self) -> Iterator[etree._Element]:
        name = self.layout.elements["message"].names[0]
        for element in chain([] if self.first_row is None else [self.first_row], self._elements):
            role = self.role(element.tag) or ""
            if role == "message":
                self.reading.record_count += 1
                yield element
                continue
            node = Node(self, element, role)
            if role == "trailer" and not self._trailer:
                self._trailer = {
                    "line_number": node.line,
                    "stated_mprn_count": node.optional("mprn_count", parse_integer),
                    "stated_channel_count": node.optional("channel_count", parse_integer),
                }
            else:
                raise node.error(f"{node.name} is repeated, or is outside a {name}")
        if not self.reading.record_count and self._trailer.get("stated_mprn_count") != 0:
            raise ReadError.at(self.file_name, None, f"has no {name}")

    def trailer_batches(self, channel_count: int) -> Iterator[Batch]:
        """What the trailer says, if there is one, beside what was counted."""
        if self._trailer:
            counts = {"found_mprn_count": self.reading.record_count, "found_channel_count": channel_count}
            yield Batch.of_one("message_trailers", **self._trailer, **counts)

    def header_batch(self) -> Batch:
        header = self.header
        assert header is not None
        return Batch.of_one(
            "message_headers",
            line_number=header.line,
            message_type=header.text("message_type").upper(),
            schema_version=header.fields.get("schema_version") or None,
            transaction_reference=header.fields.get("transaction_reference") or None,
            market_timestamp=header.value("market_timestamp", lambda text: stamp(parse_timestamp(text))),
            sender=header.fields.get("sender") or None,
            recipient_id=header.text("recipient_id"),
        )

    def note_element(self, element: etree._Element) -> None:
        self.reading.note(f"element {_local(element.tag)}")

    def close(self) -> None:
        self._elements.close()


class Node:
    """An element that has a role: its fields, and the elements with a role below it, through any wrappers."""

    def __init__(self, document: Document, element: etree._Element, role: str, *, look_inside: bool = True) -> None:
        self.document = document
        self.element = element
        self.role = role
        self.line = line_of(element)
        self.fields: dict[str, str] = {}
        self.unknown: list[str] = []
        self._spec = document.layout.elements[role]
        self._parts: list[tuple[str, etree._Element]] = []
        self._take_attributes(element)
        if look_inside:
            self._take_children(element)

    def parts(self, *roles: str) -> list[etree._Element]:
        """The elements below. There must be some, and each must have one of these roles."""
        self._allow(roles)
        if not self._parts:
            raise self.error(f"{self.name} has no {self.document.layout.elements[roles[0]].names[0]}{self._hint()}")
        return [element for _, element in self._parts]

    def nodes(self, *roles: str) -> list["Node"]:
        return [Node(self.document, part, self.document.role(part.tag) or "") for part in self.parts(*roles)]

    def require_leaf(self) -> None:
        self._allow(())

    @property
    def name(self) -> str:
        return self._spec.names[0]

    @property
    def is_empty(self) -> bool:
        return not self._parts and not self.unknown

    def text(self, field: str) -> str:
        return self.value(field, parse_identifier)

    def value(self, field: str, parse: Callable[[str], T]) -> T:
        value = self.blank_or(field, parse)
        if value is None:
            raise self.error("is blank", field)
        return value

    def blank_or(self, field: str, parse: Callable[[str], T]) -> T | None:
        """A field that must be there, but may be blank."""
        if field not in self.fields:
            raise self.error(f"is missing from {self.name}{self._hint()}", field)
        return self.optional(field, parse)

    def optional(self, field: str, parse: Callable[[str], T]) -> T | None:
        text = self.fields.get(field)
        try:
            return parse(text) if text else None
        except ValueError as error:
            raise self.error(str(error), field) from None

    def error(self, cause: str, field: str | None = None) -> ReadError:
        name = next(iter(self._spec.fields[field]), field) if field else None
        return ReadError.at(self.document.file_name, self.line, cause, name)

    def lacks(self, field: str, consequence: str) -> ReadError:
        return self.error(f"is missing or blank, {consequence}{self._hint()}", field)

    def _allow(self, roles: tuple[str, ...]) -> None:
        for found, element in self._parts:
            if found not in roles:
                cause = f"{_local(element.tag)} does not belong directly in {self.name}"
                raise ReadError.at(self.document.file_name, line_of(element), cause)

    def _hint(self) -> str:
        if not self.unknown:
            return ""
        names = ", ".join(list(dict.fromkeys(self.unknown))[:10])
        return f". Not recognised: {names}. If it is spelt so, add the spelling to your own copy of the layout"

    def _take_attributes(self, element: etree._Element) -> None:
        for name, text in cast(list[tuple[str, str]], element.items()):
            if not self._take(name, text):
                self.unknown.append(_local(name))
                self.document.reading.note(f"attribute {_local(name)} of {_local(element.tag)}")

    def _take_children(self, parent: etree._Element) -> None:
        for child in parent:
            if role := self.document.role(child.tag):
                self._parts.append((role, child))
            elif len(child) or not self._take(child.tag, child.text or ""):
                self.unknown.append(_local(child.tag))
                if not len(child):
                    self.document.note_element(child)
                self._take_attributes(child)
                self._take_children(child)

    def _take(self, name: str, text: str) -> bool:
        field = self._spec.field_by_name.get(plain_name(name))
        if field is None:
            return False
        text = text.strip()
        if self.fields.setdefault(field, text) != text:
            raise self.error(f"is given as both {quoted(self.fields[field])} and {quoted(text)}", field)
        return True


def _local(name: str) -> str:
    return name.rpartition("}")[2]
