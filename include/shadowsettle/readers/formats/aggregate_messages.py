"""Reads the aggregated messages 591, 592, 595, 596 and 598."""

from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache

from shadowsettle.layouts.schema import AggregateLayout
from shadowsettle.readers.errors import quoted
from shadowsettle.readers.formats.aggregate_rows import Aggregate, aggregate_batch
from shadowsettle.readers.reading import Batch
from shadowsettle.readers.values.cells import parse_identifier
from shadowsettle.readers.values.dates import parse_timestamp
from shadowsettle.readers.values.local_time import instants, interval_indexes, place_by_order, stamp
from shadowsettle.readers.xml.xml_document import Document, Node
from shadowsettle.readers.xml.xml_values import parse_day, parse_decimal

BATCH_ROWS = 500


def read(document: Document, layout: AggregateLayout) -> Iterator[Batch]:
    yield document.header_batch()
    header = document.header
    assert header is not None
    code = header.text("message_type").upper()
    stamped_at = header.value("market_timestamp", lambda text: stamp(parse_timestamp(text)))
    rows: list[Aggregate] = []
    for number, message in enumerate(document.messages(), 1):
        rows += _rows(message, number, code, stamped_at, layout)
        if len(rows) >= BATCH_ROWS:
            yield aggregate_batch(rows)
            rows = []
    if rows:
        yield aggregate_batch(rows)


def _rows(message: Node, number: int, code: str, stamped_at: datetime, layout: AggregateLayout) -> Iterator[Aggregate]:
    day = message.value("settlement_date", parse_day)
    parts = message.nodes("interval", "profile")
    intervals = [part for part in parts if part.role == "interval"]
    if not intervals:
        raise message.error(f"{message.name} has no {layout.elements['interval'].names[0]} of its own")
    generator_id = message.optional("generator_id", parse_identifier)
    if generator_id is None and code in layout.by_generator:
        raise message.lacks("generator_id", f"but a {code} is for one generator")
    minutes, values = _day_of(intervals, day, layout.interval_minutes[code])
    total = Aggregate(
        line_number=message.line,
        message_number=number,
        message_type=layout.message_types[code],
        market_timestamp=stamped_at,
        supplier_unit=message.text("supplier_unit").upper(),
        settlement_date=day,
        run=message.text("run").upper(),
        interval_minutes=minutes,
        interval_values=values,
        generator_id=generator_id,
    )
    yield total
    for profile in parts:
        if profile.role == "profile":
            _, values = _day_of([] if profile.is_empty else profile.nodes("interval"), day, [minutes])
            yield total._replace(
                line_number=profile.line,
                load_profile=profile.text("load_profile"),
                is_detail=True,
                interval_values=values,
            )


def _day_of(intervals: list[Node], day: date, lengths: list[int]) -> tuple[int, list[Decimal | None]]:
    """The interval length, and a value for each interval of the day: None where the message gives none."""
    starts = place_by_order([node.value("start", _meanings) for node in intervals])
    minutes = next((each for each in lengths if interval_indexes(day, each).keys() >= set(starts)), lengths[-1])
    indexes = interval_indexes(day, minutes)
    values: list[Decimal | None] = [None] * len(indexes)
    lines: dict[datetime, int] = {}
    for node, start in zip(intervals, starts, strict=True):
        node.require_leaf()
        if start is None:
            fault = "has no offset, and could be in either repeated hour"
        elif start not in indexes:
            fault = f"is not the start of a {minutes}-minute interval of {day}"
        elif start in lines:
            fault = f"repeats the interval on line {lines[start]}"
        else:
            lines[start] = node.line
            values[indexes[start]] = node.blank_or("value", parse_decimal)
            continue
        raise node.error(f"{quoted(node.fields['start'])} {fault}", "start")
    return minutes, values


@lru_cache(maxsize=4096)
def _meanings(text: str) -> tuple[datetime, ...]:
    if meanings := instants(parse_timestamp(text)):
        return meanings
    raise ValueError(f"{quoted(text)} is in the hour that the clocks skip")
