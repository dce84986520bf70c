"""Reads the interval messages 341, 342 and 343."""

import re
from collections.abc import Callable, Iterator
from datetime import date, datetime
from functools import lru_cache
from typing import Any

from lxml import etree

from shadowsettle.layouts.schema import IntervalLayout, plain_name
from shadowsettle.readers.cells import parse_integer
from shadowsettle.readers.channels import CHANNEL_COLUMNS, Day, Intervals, join_statuses, to_watts
from shadowsettle.readers.dates import parse_timestamp
from shadowsettle.readers.local_time import IRELAND, instants, interval_indexes, place_by_order
from shadowsettle.readers.reading import Batch
from shadowsettle.readers.xml_document import Document, Node
from shadowsettle.readers.xml_values import parse_day, parse_decimal

BATCH_CHANNELS = 2000

_THREE_DECIMALS = re.compile(r"(?:\d{1,6}+\.\d\d\d,)*+", re.ASCII)


def read(document: Document, layout: IntervalLayout) -> Iterator[Batch]:
    yield document.header_batch()
    rows: list[tuple[Any, ...]] = []
    channel_count = 0
    for number, message in enumerate(document.messages(), 1):
        for channel in _channels(message, layout):
            channel_count += 1
            rows.append((channel_count, number, *channel))
        if len(rows) >= BATCH_CHANNELS:
            yield Batch("interval_channels", CHANNEL_COLUMNS, rows)
            rows = []
    if rows:
        yield Batch("interval_channels", CHANNEL_COLUMNS, rows)
    yield from document.trailer_batches(channel_count)


def _channels(message: Node, layout: IntervalLayout) -> Iterator[tuple[Any, ...]]:
    document = message.document
    mprn, day = message.text("mprn"), message.value("read_date", parse_day)
    version = message.optional("version_number", parse_integer)
    for meter_element in message.parts("meter"):
        meter = Node(document, meter_element, "meter")
        serial_number = meter.text("serial_number")
        for element in meter.parts("channel"):
            channel = Node(document, element, "channel", look_inside=False)
            intervals = None
            if len(channel.fields) == len(layout.elements["channel"].fields):
                intervals = _regular_intervals(channel, day, layout)
            if intervals is None:
                channel = Node(document, element, "channel")
                intervals = _any_intervals(channel, day, layout)
            place = (channel.line, day, version, _minutes(channel, layout), mprn, serial_number)
            yield (*place, channel.text("register"), channel.text("unit").upper(), *intervals)


def _minutes(channel: Node, layout: IntervalLayout) -> int:
    minutes = channel.value("interval_minutes", parse_integer)
    if minutes not in layout.interval_minutes:
        raise channel.error(f"{minutes} is not {' or '.join(map(str, layout.interval_minutes))}", "interval_minutes")
    return minutes


def _regular_intervals(channel: Node, day: date, layout: IntervalLayout) -> Intervals | None:
    """The usual channel, read without a Python object for each interval: a whole day, in order, in attributes."""
    minutes = _minutes(channel, layout)
    expected = _timestamps(day, minutes)
    element = channel.element
    if len(element) != len(expected):
        return None
    first = element[0]
    if len(first) or channel.document.role(first.tag) != "interval":
        return None
    fields = layout.elements["interval"].field_by_name
    names = {fields.get(plain_name(name)): name for name in first.attrib}
    if not names.keys() >= {"start", "value", "status"}:
        return None
    starts, values, statuses = (_attribute(first.tag, names[field])(element) for field in ("start", "value", "status"))
    if starts != expected or not len(values) == len(statuses) == len(expected):
        return None
    if not all(status.isalnum() for status in set(statuses)):
        return None
    Node(channel.document, first, "interval")  # notes the attributes that the layout lacks
    is_energy = channel.text("unit").upper() in layout.energy_units
    text = ",".join(values)
    if not is_energy and _THREE_DECIMALS.fullmatch(text + ",") and text.count(",") == len(values) - 1:
        watts = text.replace(".", "")
    else:
        try:
            watts = ",".join([str(_watts(value, minutes, is_energy)) for value in values])
        except ValueError:
            return None
    return Intervals(join_statuses(statuses).upper(), "{" + watts + "}")


@lru_cache(maxsize=1024)
def _timestamps(day: date, minutes: int) -> list[str]:
    return [start.astimezone(IRELAND).isoformat() for start in interval_indexes(day, minutes)]


@lru_cache(maxsize=64)
def _attribute(tag: str, name: str) -> Callable[[etree._Element], Any]:
    return etree.ETXPath(f"{tag}/@{name}", smart_strings=False, regexp=False)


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
        timestamp = node.blank_or("start", str) or ""
        if meanings := _meanings(timestamp):
            timed.append((node, watts, meanings))
        else:
            day.stray(timestamp or "a blank timestamp", node.fields["value"], "is not a time on the Irish clock")
    for (node, watts, _), start in zip(timed, place_by_order([meanings for _, _, meanings in timed]), strict=True):
        status = "_".join(node.fields.get("status", "").upper().split())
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
