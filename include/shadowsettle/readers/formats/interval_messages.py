"""Reads the interval messages 341, 342 and 343."""

import re
from collections.abc import Callable, Iterator
from datetime import date, datetime
from functools import cache, lru_cache
from typing import Any

from lxml import etree

from shadowsettle import _limits
from shadowsettle.layouts.schema import IntervalLayout
from shadowsettle.readers.formats.channels import CHANNEL_COLUMNS, Day, Intervals, join_statuses, to_watts
from shadowsettle.readers.formats.message_shapes import Shape, Shapes
from shadowsettle.readers.reading import Batch
from shadowsettle.readers.values.cells import parse_identifier, parse_integer
from shadowsettle.readers.values.dates import parse_timestamp
from shadowsettle.readers.values.local_time import instants, interval_indexes, place_by_order
from shadowsettle.readers.xml.xml_document import Document, Node
from shadowsettle.readers.xml.xml_stream import line_of
from shadowsettle.readers.xml.xml_values import parse_day, parse_decimal

BATCH_CHANNELS = 2000

_THREE_DECIMALS = re.compile(r"(?:\d{1,6}+\.\d\d\d,)*+", re.ASCII)
_integer = lru_cache(maxsize=256)(parse_integer)


def read(document: Document, layout: IntervalLayout) -> Iterator[Batch]:
    yield document.header_batch()
    rows: list[tuple[Any, ...]] = []
    channel_count = 0
    shapes = Shapes(document)
    for number, element in enumerate(document.message_elements(), 1):
        split = shapes.split(element)
        channels = split and _regular_channels(document, element, *split, layout)
        for channel in channels or _any_channels(Node(document, element, "message"), layout):
            channel_count += 1
            rows.append((channel_count, number, *channel))
        if len(rows) >= BATCH_CHANNELS:
            yield Batch("interval_channels", CHANNEL_COLUMNS, rows)
            rows = []
    if rows:
        yield Batch("interval_channels", CHANNEL_COLUMNS, rows)
    yield from document.trailer_batches(channel_count)


def _any_channels(message: Node, layout: IntervalLayout) -> Iterator[tuple[Any, ...]]:
    document = message.document
    mprn, day = message.text("mprn"), message.value("read_date", parse_day)
    version = message.optional("version_number", parse_integer)
    for meter_element in message.parts("meter"):
        meter = Node(document, meter_element, "meter")
        serial_number = meter.text("serial_number")
        for element in meter.parts("channel"):
            channel = Node(document, element, "channel")
            intervals = _any_intervals(channel, day, layout)
            place = (channel.line, day, version, _minutes(channel, layout), mprn, serial_number)
            yield (*place, channel.text("register"), channel.text("unit").upper(), *intervals)


def _minutes(channel: Node, layout: IntervalLayout) -> int:
    minutes = channel.value("interval_minutes", parse_integer)
    if minutes not in layout.interval_minutes:
        raise channel.error(f"{minutes} is not {' or '.join(map(str, layout.interval_minutes))}", "interval_minutes")
    return minutes


def _regular_channels(
    document: Document, message: etree._Element, shape: Shape, contents: list[str], layout: IntervalLayout
) -> list[tuple[Any, ...]] | None:
    """Quickly reads the usual kind of message, whose channels are whole days in time order.

    Gives None for any other. `_any_channels` then reads it, and reports any fault.
    """
    rows = []
    try:
        mprn, day = _identifier(contents[shape.mprn]), parse_day(contents[shape.read_date].strip())
        version = None if shape.version_number is None else contents[shape.version_number].strip()
        version_number = _integer(version) if version else None
        for channel in shape.channels:
            serial_number, register, unit, length = channel.fields(contents)
            unit, minutes = _identifier(unit).upper(), _integer(length.strip())
            if minutes not in layout.interval_minutes or not _is_whole_day(day, minutes, channel.starts(contents)):
                return None
            statuses = _statuses(channel.statuses(contents))
            watts = _watts_array(channel.values(contents), minutes, unit in layout.energy_units)
            element = message
            for index in channel.path:
                element = element[index]
            place = (line_of(element), day, version_number, minutes, mprn, _identifier(serial_number))
            rows.append((*place, _identifier(register), unit, *Intervals(statuses, watts)))
    except ValueError:
        return None
    for note in shape.notes:
        document.reading.note(note)
    return rows


def _identifier(text: str) -> str:
    if not (text := text.strip()):
        raise ValueError("is blank")
    return parse_identifier(text)


@lru_cache(maxsize=1024)
def _is_whole_day(day: date, minutes: int, starts: tuple[str, ...]) -> bool:
    return place_by_order([_meanings(start.strip()) for start in starts]) == list(interval_indexes(day, minutes))


def _statuses(sent: tuple[str, ...]) -> str | None:
    codes = [_status(text) for text in (sent[:1] if sent.count(sent[0]) == len(sent) else sent)]
    return join_statuses([code or "-" for code in codes]) if any(codes) else None


@lru_cache(maxsize=256)
def _status(text: str) -> str:
    return "_".join(_limits.identifier(text.strip()).upper().split())


def _watts_array(values: tuple[str, ...], minutes: int, is_energy: bool) -> str:
    text = ",".join(values)
    if not is_energy and _THREE_DECIMALS.fullmatch(text + ",") and text.count(",") == len(values) - 1:
        return "{" + text.replace(".", "") + "}"
    return "{" + ",".join(map(_watts_writer(minutes, is_energy), values)) + "}"


@cache
def _watts_writer(minutes: int, is_energy: bool) -> Callable[[str], str]:
    @lru_cache(maxsize=2**15)
    def write(text: str) -> str:
        text = text.strip()
        return str(to_watts(parse_decimal(text), minutes, is_energy))

    return write


@lru_cache(maxsize=2**16)
def _watts(text: str, minutes: int, is_energy: bool) -> int:
    return to_watts(parse_decimal(text), minutes, is_energy)


def _any_intervals(channel: Node, read_date: date, layout: IntervalLayout) -> Intervals:
    minutes = _minutes(channel, layout)
    is_energy = channel.text("unit").upper() in layout.energy_units
    day = Day(read_date, minutes)
    timed = []
    for element in [] if channel.is_empty else channel.parts("interval"):
        node = Node(channel.document, element, "interval")
        watts = node.blank_or("value", lambda text: _watts(text, minutes, is_energy))
        timestamp = node.blank_or("start", str, parse_timestamp) or ""
        if meanings := _meanings(timestamp):
            timed.append((node, watts, meanings))
        else:
            day.stray(timestamp or "a blank timestamp", node.fields["value"], "is not a time on the Irish clock")
    for (node, watts, _), start in zip(timed, place_by_order([meanings for _, _, meanings in timed]), strict=True):
        status = _status(node.vital("status", str) or "")
        fault = day.put(start, watts, status) if start else "has no offset, and could be in either repeated hour"
        if fault:
            day.stray(node.fields["start"], node.fields["value"], fault)
    return day.intervals()


@lru_cache(maxsize=4096)
def _meanings(timestamp: str) -> tuple[datetime, ...]:
    try:
        return instants(parse_timestamp(timestamp))
    except ValueError:
        return ()
