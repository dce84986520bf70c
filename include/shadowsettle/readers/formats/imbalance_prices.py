"""Reads SEMO's report of the imbalance settlement price."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from decimal import Decimal

from shadowsettle.layouts.schema import ImbalancePriceLayout
from shadowsettle.readers.errors import quoted
from shadowsettle.readers.reading import Batch
from shadowsettle.readers.values.dates import parse_timestamp
from shadowsettle.readers.values.local_time import instants, stamp
from shadowsettle.readers.xml.xml_document import Document, Node
from shadowsettle.readers.xml.xml_values import parse_decimal

COLUMNS = ("line_number", "published_at", "interval_start", "price")
HALF_HOUR = timedelta(minutes=30)


def read(document: Document, layout: ImbalancePriceLayout) -> Iterator[Batch]:
    assert document.first_row is not None
    report = Node(document, document.first_row.getroottree().getroot(), "report", look_inside=False)
    published_at = report.optional("published_at", lambda text: stamp(_moment(text, layout)))
    prices: dict[datetime, tuple[int, Decimal]] = {}
    for row in document.messages():
        row.require_leaf()
        start, price = _start(row, layout), row.value("price", parse_decimal)
        line, earlier = prices.setdefault(start, (row.line, price))
        if earlier != price:
            raise row.error(f"is {price}, but line {line} gives {earlier} for the same half-hour", "price")
    rows = [(line, published_at, start, price) for start, (line, price) in prices.items()]
    yield Batch("imbalance_prices", COLUMNS, rows)


def _moment(text: str, layout: ImbalancePriceLayout) -> datetime:
    moment = parse_timestamp(text)
    return moment.replace(tzinfo=UTC) if layout.clock == "UTC" and moment.tzinfo is None else moment


def _start(row: Node, layout: ImbalancePriceLayout) -> datetime:
    starts = row.value("start", lambda text: instants(_moment(text, layout)))
    ends = row.optional("end", lambda text: instants(_moment(text, layout)))
    text = quoted(row.fields["start"])
    if len(starts) != 1:
        raise row.error(f"{text} needs an offset, as the clocks change in that hour", "start")
    [start] = starts
    if start.minute % 30 or start.second or start.microsecond:
        raise row.error(f"{text} is not the start of a half-hour", "start")
    if ends and start + HALF_HOUR not in ends:
        raise row.error(f"{quoted(row.fields['end'])} is not half an hour after {text}", "end")
    return start
