"""Reads a file of market messages through its layout.

The layout gives each element that it knows a role, such as header, message or trailer, and lists the spellings of each
field.
"""

from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from typing import TypeVar, cast

from lxml import etree

from shadowsettle import _limits
from shadowsettle.layouts.schema import XmlLayout, plain_name
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.reading import Batch, Reading
from shadowsettle.readers.suggestions import ALIKE, MOST_NAMES, Suggestion, likeness
from shadowsettle.readers.values.cells import parse_identifier, parse_integer
from shadowsettle.readers.values.dates import parse_timestamp
from shadowsettle.readers.values.local_time import stamp
from shadowsettle.readers.xml._bodies import body_type, names_type, wraps_messages
from shadowsettle.readers.xml.xml_misfits import (
    _misspelling,
    element_suggestion,
    field_suggestion,
    local_name,
    respelling,
    role_by_fields,
    stand_ins,
)
from shadowsettle.readers.xml.xml_stream import line_of, stream_elements

T = TypeVar("T")

ADVICE = "If it is spelt so, add the spelling to your own copy of the layout, as `shadowsettle inspect` shows"
_LOOK_UP = 'The manual says what to do about such names, under "Overriding a layout"'


class Document:
    def __init__(self, path: Path, file_name: str, layout: XmlLayout) -> None:
        self.file_name = file_name
        self.layout = layout
        self.reading = Reading(kind="")
        self._elements = stream_elements(path, file_name, self._is_wanted, self._outside, self._is_wrapper)
        self._wrapping_body: etree._Element | None = None
        self.header: Node | None = None
        self.others: dict[str, dict[str, str]] = {}  # unrecognised elements outside messages, with their fields
        self.misnamed_part: ReadError | None = None
        self._trailer: dict[str, int | None] = {}
        first = next(self._elements, None)
        self.header = Node(self, first, "header") if first is not None and self.role(first.tag) == "header" else None
        self.first_row = None if self.header else first  # of a report, which has no header

    def role(self, tag: str) -> str | None:
        return self.layout.role_by_name.get(plain_name(tag))

    def messages(self) -> Iterator["Node"]:
        """The messages after the header, counted as they go. Each is emptied when the next is asked for."""
        return (Node(self, element, "message") for element in self.message_elements())

    def outer_elements(self) -> Iterator[etree._Element]:
        """Each message or trailer after the header."""
        return chain([] if self.first_row is None else [self.first_row], self._elements)

    def message_elements(self) -> Iterator[etree._Element]:
        name = self.layout.elements["message"].names[0]
        for element in self.outer_elements():
            role = self.role(element.tag) or "message"  # Only a body has no role by its name.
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
                error = node.error(f"{node.name} is repeated, or is outside a {name}")
                around = [local_name(each.tag) for each in element.iterancestors()][:-1]
                raise error.suggesting(
                    self.guess("message", [name for name in around if not body_type(name, self.layout)])
                )
        if self.misnamed_part:
            raise self.misnamed_part
        if not self.reading.record_count and self._trailer.get("stated_mprn_count") != 0:
            raise ReadError.at(self.file_name, None, f"has no {name}").suggesting(
                self.guess_by_name("message", [*self.others])
            )

    def trailer_batches(self, channel_count: int) -> Iterator[Batch]:
        """What the trailer says, if there is one, beside what was counted."""
        if self._trailer:
            counts = {"found_mprn_count": self.reading.record_count, "found_channel_count": channel_count}
            yield Batch.of_one("message_trailers", **self._trailer, **counts)

    def header_batch(self) -> Batch:
        return self._header_row("message_headers")

    def unused_batches(self) -> Iterator[Batch]:
        """The header of a type that no layout reads. The rest is parsed only to see that the file is whole."""
        header = self._header_row("unused_messages")
        for element in self._elements:
            raise ReadError.at(self.file_name, line_of(element), "has a second message header")
        self.reading.record_count = 1
        yield header

    def _header_row(self, table: str) -> Batch:
        header = self.header
        assert header is not None
        recipient = header.optional if self.reading.is_unused else header.value
        return Batch.of_one(
            table,
            line_number=header.line,
            message_type=header.text("message_type").upper(),
            schema_version=header.optional("schema_version", str),
            transaction_reference=header.optional("transaction_reference", str),
            market_timestamp=header.value("market_timestamp", lambda text: stamp(parse_timestamp(text))),
            sender=header.optional("sender", str),
            recipient_id=recipient("recipient_id", parse_identifier),
        )

    def note_element(self, element: etree._Element) -> None:
        self.reading.note(f"element {local_name(element.tag)}")

    def close(self) -> None:
        self._elements.close()

    def guess(self, role: str, names: list[str]) -> list[Suggestion]:
        """Suggests adding to the layout, for this role, whichever of the names is most like the role's own."""
        likest = sorted(names, key=lambda name: -likeness(name, self.layout.elements[role].names))[:1]
        return [element_suggestion(self.layout, role, name) for name in likest]

    def guess_by_name(self, role: str, names: list[str]) -> list[Suggestion]:
        """Like `guess`, but suggests only a close name. It is for when the elements' content gives no evidence."""
        usual = [name for name, own in self.layout.role_by_name.items() if own == role]
        return self.guess(role, [name for name in names if likeness(name, usual) >= ALIKE])

    def misnamed(self, element: etree._Element, role: str) -> ReadError:
        name, usual = local_name(element.tag), self.layout.elements[role].names[0]
        error = ReadError.at(self.file_name, line_of(element), f"{name} is not known, but looks like {usual}. {ADVICE}")
        return error.suggesting(self.guess(role, [name]))

    def _is_wanted(self, tag: str) -> bool:
        return self.role(tag) is not None or body_type(tag, self.layout) is not None

    def _is_wrapper(self, element: etree._Element, is_finished: bool) -> bool:
        """Whether to look inside an element for messages, instead of handing it over whole.

        A body is a wrapper if it holds messages, and is otherwise a message itself. In a file of an unused type,
        everything but a top-level header counts as a wrapper, so that it is passed over.
        """
        if element is self._wrapping_body:
            return True
        role = self.role(element.tag)
        if self.reading.is_unused:
            is_outermost = len(list(element.iterancestors())) == 1
            if is_outermost and role is None:
                self._check_type(element)
            return not (is_outermost and role == "header")
        if role is not None:
            return False
        self._check_type(element)
        if self.header is None or wraps_messages(element, self.layout, is_finished):
            self._wrapping_body = element
        return element is self._wrapping_body

    def _check_type(self, body: etree._Element) -> None:
        code = self.header.fields.get("message_type", "").upper() if self.header else ""
        if code and not names_type(body.tag, code, self.layout):
            cause = (
                f"the header says that this is a {code}, but the body is that of a {body_type(body.tag, self.layout)}"
            )
            raise ReadError.at(self.file_name, line_of(body), cause)

    def _outside(self, leaf: etree._Element) -> None:
        """Notes an element that is outside every message, and checks if it is part of a misnamed message or trailer.

        The error for that is kept in `misnamed_part`, and is raised later, once the kind of file is known.
        """
        if self.reading.is_unused or leaf is self._wrapping_body:
            return
        around = list(leaf.iterancestors())[:-1]
        if any(plain_name(element.tag) in self.layout.unused_names for element in (leaf, *around)):
            return
        self.note_element(leaf)
        for element in (*reversed(around), leaf):
            self._remember(element, cast(dict[str, str], dict(element.items())))
        if around and not leaf.keys():
            self._remember(around[0], {local_name(leaf.tag): leaf.text or ""})

    def _remember(self, element: etree._Element, fields: dict[str, str]) -> None:
        name = local_name(element.tag)
        if not fields or (name not in self.others and len(self.others) >= MOST_NAMES):
            return
        seen = self.others.setdefault(name, {})
        if len(seen) < MOST_NAMES and not fields.keys() <= seen.keys():
            seen.update(fields)
            role = None if self.misnamed_part else role_by_fields(self.layout, seen)
            if role in ("message", "trailer"):
                self.misnamed_part = self.misnamed(element, role)


class Node:
    """An element that has a role: its fields, and the elements with a role below it, through any wrappers."""

    def __init__(self, document: Document, element: etree._Element, role: str, *, look_inside: bool = True) -> None:
        self.document = document
        self.element = element
        self.role = role
        self.line = line_of(element)
        self.fields: dict[str, str] = {}
        self.unknown: dict[str, str] = {}  # each unrecognised name, and its value
        self.wrappers: list[str] = []
        self._spec = document.layout.elements[role]
        self._parts: list[tuple[str, etree._Element]] = []
        self._take_attributes(element)
        if look_inside:
            self._take_children(element)

    def parts(self, *roles: str) -> list[etree._Element]:
        """The elements below. There must be some, and each must have one of these roles."""
        self._allow(roles)
        if not self._parts:
            guesses = self.document.guess_by_name(roles[0], self.wrappers)
            cause = f"{self.name} has no {self.document.layout.elements[roles[0]].names[0]}{self._hint(guesses)}"
            raise self.error(cause).suggesting(guesses)
        return [element for _, element in self._parts]

    def nodes(self, *roles: str) -> list["Node"]:
        return [Node(self.document, part, self.document.role(part.tag) or "") for part in self.parts(*roles)]

    def any_nodes(self, *roles: str) -> list["Node"]:
        """As `nodes`, where there may be none."""
        return self.nodes(*roles) if self._parts else []

    def require_leaf(self) -> None:
        self._allow(())

    @property
    def name(self) -> str:
        """What errors call this element: the layout's first spelling, or its own tag if that is not a spelling."""
        is_named = plain_name(self.element.tag) in map(plain_name, self._spec.names)
        return self._spec.names[0] if is_named else local_name(self.element.tag)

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

    def blank_or(self, field: str, parse: Callable[[str], T], fits: Callable[[str], object] | None = None) -> T | None:
        """Reads a field that must be there, but may be blank.

        If it is missing, `fits` tests the values of unknown fields, to find one that may be it misspelt. Give `fits`
        when `parse` would accept any text.
        """
        if field not in self.fields:
            raise self._missing(field, fits or parse)
        return self.optional(field, parse)

    def vital(self, field: str, parse: Callable[[str], T]) -> T | None:
        """Reads a field that may be left out, more strictly than `optional` does.

        If it is absent, any unknown field whose value would suit it is an error, since that may be this field renamed.
        """
        if self.unknown and field not in self.fields:
            spellings = self._spec.fields.get(field, [])
            if spellings and stand_ins(spellings, self._unclaimed(field), parse):
                raise self._missing(field, parse)
        return self.optional(field, parse)

    def optional(self, field: str, parse: Callable[[str], T]) -> T | None:
        """Reads a field that may be left out. If it is absent, an unknown field with a similar name is an error."""
        text = self.fields.get(field)
        if text is None and self.unknown and respelling(self._spec.fields.get(field, []), self.unknown):
            raise self._missing(field, parse)
        try:
            return parse(_limits.identifier(text)) if text else None
        except ValueError as error:
            raise self.error(str(error), field) from None

    def error(self, cause: str, field: str | None = None) -> ReadError:
        name = next(iter(self._spec.fields[field]), field) if field else None
        return ReadError.at(self.document.file_name, self.line, cause, name)

    def lacks(self, field: str, consequence: str, parse: Callable[[str], object] = str) -> ReadError:
        guesses = [] if field in self.fields else self._guess(field, parse)
        return self.error(f"is missing or blank, {consequence}{self._hint(guesses)}", field).suggesting(guesses)

    def _missing(self, field: str, parse: Callable[[str], object]) -> ReadError:
        guesses = self._guess(field, parse)
        return self.error(f"is missing from {self.name}{self._hint(guesses)}", field).suggesting(guesses)

    def _guess(self, field: str, parse: Callable[[str], object]) -> list[Suggestion]:
        layout = self.document.layout
        name = _misspelling(layout, self._spec.fields[field], self._unclaimed(field), parse)
        return [field_suggestion(layout, self.role, field, name)] if name else []

    def _unclaimed(self, field: str) -> dict[str, str]:
        """Gives the unknown fields that could be `field` misspelt, less those that look like another absent field."""
        absent = {other: names for other, names in self._spec.fields.items() if other not in self.fields}
        claimed = {respelling(names, self.unknown) for other, names in absent.items() if other != field}
        claimed -= {respelling(absent[field], self.unknown)}
        return {name: text for name, text in self.unknown.items() if name not in claimed and name not in self.wrappers}

    def _allow(self, roles: tuple[str, ...]) -> None:
        for found, element in self._parts:
            if found not in roles:
                cause = f"{local_name(element.tag)} does not belong directly in {self.name}"
                parent = element.getparent()
                around = [] if parent is None or parent is self.element or not roles else [local_name(parent.tag)]
                error = ReadError.at(self.document.file_name, line_of(element), cause)
                raise error.suggesting(self.document.guess(roles[0], around) if around else [])

    def _hint(self, guesses: list[Suggestion]) -> str:
        if not self.unknown:
            return ""
        names = ", ".join(list(self.unknown)[:10])
        return f". Not recognised: {names}. {ADVICE if guesses else _LOOK_UP}"

    def _take_attributes(self, element: etree._Element) -> None:
        for name, text in cast(list[tuple[str, str]], element.items()):
            if not self._take(name, text) and not self._is_unused(name):
                self._keep_unknown(name, text)
                self.document.reading.note(f"attribute {local_name(name)} of {local_name(element.tag)}")

    def _take_children(self, parent: etree._Element) -> None:
        for child in parent:
            if role := self.document.role(child.tag):
                self._parts.append((role, child))
            elif (len(child) or not self._take(child.tag, child.text or "")) and not self._is_unused(child.tag):
                self._keep_unknown(child.tag, child.text or "")
                if len(child) or child.keys():
                    self._check_wrapper(child)
                if not len(child):
                    self.document.note_element(child)
                self._take_attributes(child)
                self._take_children(child)

    def _is_unused(self, name: str) -> bool:
        return plain_name(name) in self.document.layout.unused_names

    def _keep_unknown(self, name: str, text: str) -> None:
        if len(self.unknown) < MOST_NAMES:
            self.unknown.setdefault(local_name(name), text.strip())

    def _check_wrapper(self, element: etree._Element) -> None:
        """Notes an unknown element as a wrapper, or refuses it if it has the fields of an element that we know.

        Such an element is probably misnamed, and treating it as a wrapper would lose its fields.
        """
        if len(self.wrappers) < MOST_NAMES:
            self.wrappers.append(local_name(element.tag))
        names = [*map(str, element.keys()), *(child.tag for child in element)]
        if self.role != "header" and (role := role_by_fields(self.document.layout, names, self.role)):
            raise self.document.misnamed(element, role)

    def _take(self, name: str, text: str) -> bool:
        field = self._spec.field_by_name.get(plain_name(name))
        if field is None:
            return False
        text = text.strip()
        if self.fields.setdefault(field, text) != text:
            raise self.error(f"is given as both {quoted(self.fields[field])} and {quoted(text)}", field)
        return True
