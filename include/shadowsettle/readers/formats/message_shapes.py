"""Reads an interval message quickly, without making a Python object for each of its elements.

lxml parses the message and writes it out again, always with the same quoting and escaping. That text is split into
markup and a list of values (the contents). Messages with the same markup (the same shape) have each field at the same
position in that list, and a file has few shapes. To learn a shape, we replace each value with its position and read the
result as a message.
"""

import copy
import re
from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import NamedTuple

from lxml import etree

from shadowsettle.layouts.schema import XmlLayout
from shadowsettle.readers.errors import ReadError
from shadowsettle.readers.reading import Reading
from shadowsettle.readers.xml.xml_document import Document, Node

MOST_SHAPES = 256

Picker = Callable[[Sequence[str]], tuple[str, ...]]

_TEXT = re.compile(r">\s*+[^<]")
_QUOTE_IN_TEXT = re.compile(r'>[^<"]*+"')


class ChannelShape(NamedTuple):
    path: tuple[int, ...]  # the child to take at each level, from the message down
    fields: Picker  # serial number, register, unit and interval length
    starts: Picker
    values: Picker
    statuses: Picker


class Shape(NamedTuple):
    mprn: int
    read_date: int
    version_number: int | None
    channels: list[ChannelShape]
    notes: list[str]


# Kept from file to file, since many files hold only one message.
_known: dict[tuple[bool, str], tuple[XmlLayout, Shape | None]] = {}


class Shapes:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._has_text = False  # Splitting at the tags as well costs more, so it waits until a message needs it.

    def split(self, message: etree._Element) -> tuple[Shape, list[str]] | None:
        """The shape and the contents, or None for a message that must be read element by element."""
        text = etree.tostring(message, encoding="unicode", with_tail=False)
        if "&" in text:
            return None
        pieces = (text.replace("<", '"<').replace(">", '>"')[1:-1] if self._has_text else text).split('"')
        key = self._has_text, '"'.join(pieces[::2])
        layout, shape = _known.get(key, (None, None))
        if layout is not self._document.layout:
            if _QUOTE_IN_TEXT.search(text):
                return None
            if not self._has_text and _TEXT.search(text):
                self._has_text = True
                return self.split(message)
            if len(_known) >= MOST_SHAPES:
                _known.clear()
            shape = _learn(self._document, pieces[::2])
            _known[key] = self._document.layout, shape
        return shape and (shape, pieces[1::2])


def _learn(document: Document, markup: list[str]) -> Shape | None:
    numbered = (
        f'{piece}"{place}"' if piece[-1] == "=" else f"{piece}{place}" for place, piece in enumerate(markup[:-1])
    )
    document = copy.copy(document)
    document.reading = Reading(kind="")
    try:
        message = Node(document, etree.fromstring("".join(numbered) + markup[-1]), "message")
        channels = []
        for meter_element in message.parts("meter"):
            meter = Node(document, meter_element, "meter")
            channels += [_channel(meter, Node(document, element, "channel")) for element in meter.parts("channel")]
        mprn, read_date = int(message.fields["mprn"]), int(message.fields["read_date"])
        return Shape(mprn, read_date, message.optional("version_number", int), channels, document.reading.unrecognised)
    except (ReadError, KeyError, ValueError, etree.XMLSyntaxError):
        return None


def _channel(meter: Node, channel: Node) -> ChannelShape:
    intervals = channel.nodes("interval")
    if len(intervals) == 1:
        raise ValueError("one interval is no day")
    path: list[int] = []
    element = channel.element
    while (parent := element.getparent()) is not None:
        path.insert(0, parent.index(element))
        element = parent
    own = [meter.fields["serial_number"], *(channel.fields[name] for name in ("register", "unit", "interval_minutes"))]
    columns = ([node.fields[name] for node in intervals] for name in ("start", "value", "status"))
    return ChannelShape(tuple(path), *(itemgetter(*map(int, places)) for places in (own, *columns)))
