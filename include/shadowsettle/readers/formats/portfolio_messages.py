"""Reads the messages that keep the portfolio: registrations, losses, their cancellations, and changes."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from shadowsettle.layouts.schema import PortfolioLayout
from shadowsettle.readers.formats._meter_changes import MeterChangeRow, meter_change, refuse_unknown_meters
from shadowsettle.readers.reading import Batch
from shadowsettle.readers.values.cells import parse_identifier
from shadowsettle.readers.xml.xml_document import Document, Node
from shadowsettle.readers.xml.xml_values import parse_day, parse_decimal

_BATCH_MESSAGES = 5000


class _Row(NamedTuple):
    message_number: int
    line_number: int
    mprn: str
    effective_date: date | None
    business_reference: str | None
    status_code: str | None
    supplier_unit: str | None
    duos_group: str | None
    load_profile: str | None
    loss_factor_code: str | None
    meter_configuration: str | None
    settlement_class: str | None
    mic_kva: Decimal | None
    mic_date: date | None
    mec_kva: Decimal | None


def read(document: Document, layout: PortfolioLayout) -> Iterator[Batch]:
    yield document.header_batch()
    kind = document.reading.kind
    messages: list[_Row] = []
    meters: list[MeterChangeRow] = []
    channel_count = 0
    for number, message in enumerate(document.messages(), 1):
        messages.append(_message(number, message, kind, layout))
        if kind in layout.with_meters:
            refuse_unknown_meters(message)
            own = [_meter(number, meter, layout) for meter in message.any_nodes("meter")]
            channel_count += sum(len(meter.registers or ()) for meter in own)
            meters += own
        else:
            message.any_nodes("meter")  # A second message inside this one must not be lost.
        if len(messages) >= _BATCH_MESSAGES:
            yield from _batches(messages, meters)
            messages, meters = [], []
    yield from _batches(messages, meters)
    yield from document.trailer_batches(channel_count)


def _batches(messages: list[_Row], meters: list[MeterChangeRow]) -> Iterator[Batch]:
    if messages:
        yield Batch("portfolio_messages", _Row._fields, messages)
    if meters:
        yield Batch("portfolio_meters", MeterChangeRow._fields, meters)


def _message(number: int, message: Node, kind: str, layout: PortfolioLayout) -> _Row:
    is_cancellation = kind in layout.cancellations
    needs_date = not is_cancellation and kind not in layout.may_lack_date
    return _Row(
        message_number=number,
        line_number=message.line,
        mprn=message.text("mprn"),
        effective_date=(message.value if needs_date else message.optional)("effective_date", parse_day),
        business_reference=(message.value if is_cancellation else message.optional)(
            "business_reference", parse_identifier
        ),
        status_code=message.optional("status_code", str.upper),
        supplier_unit=message.optional("supplier_unit", str.upper),
        duos_group=message.optional("duos_group", str.upper),
        load_profile=message.optional("load_profile", str.upper),
        loss_factor_code=message.optional("loss_factor_code", str.upper),
        meter_configuration=message.optional("meter_configuration", str.upper),
        settlement_class=message.optional("settlement_class", str.upper),
        mic_kva=message.optional("mic_kva", _capacity),
        mic_date=message.optional("mic_date", parse_day),
        mec_kva=message.optional("mec_kva", _capacity),
    )


def _meter(number: int, meter: Node, layout: PortfolioLayout) -> MeterChangeRow:
    channels = meter.any_nodes("channel")
    for channel in channels:
        channel.require_leaf()
    registers = [channel.text("register") for channel in channels]
    change = meter_change(meter, layout) or "retained"
    return MeterChangeRow(number, meter.line, meter.text("serial_number"), change, registers or None)


def _capacity(text: str) -> Decimal:
    kva = parse_decimal(text)
    if kva < 0:
        raise ValueError(f"{kva} is negative")
    return kva
