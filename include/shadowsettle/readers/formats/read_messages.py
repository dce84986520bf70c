"""Reads the messages that carry register reads, their withdrawals, and the midnight readings of 345."""

from collections.abc import Iterator
from datetime import date, timedelta

from shadowsettle import _limits
from shadowsettle.layouts.schema import ReadLayout
from shadowsettle.readers.formats._meter_changes import MeterChangeRow, meter_change, refuse_unknown_meters
from shadowsettle.readers.formats.read_rows import MessageRow, RegisterRow, UsageFactorRow
from shadowsettle.readers.reading import Batch
from shadowsettle.readers.values.cells import parse_identifier
from shadowsettle.readers.xml.xml_document import Document, Node
from shadowsettle.readers.xml.xml_values import parse_day, parse_decimal

BATCH_MESSAGES = 5000


def read(document: Document, layout: ReadLayout) -> Iterator[Batch]:
    yield document.header_batch()
    kind = document.reading.kind
    is_midnight = kind in layout.midnight_readings
    messages: list[MessageRow] = []
    registers: list[RegisterRow] = []
    factors: list[UsageFactorRow] = []
    changes: list[MeterChangeRow] = []
    register_count = 0
    for number, message in enumerate(document.messages(), 1):
        if kind in layout.withdrawals:  # It may repeat the read that it withdraws, which must not count as a read.
            message.text("networks_reference")
            messages.append(_message(number, message, _stated_day(message)))
            register_count += sum(document.role(element.tag) == "register" for element in message.element.iter())
        else:
            day = _stated_day(message) or message.value("read_date", parse_day)
            if is_midnight and layout.midnight_read_date == "starts":
                day -= timedelta(days=1)
            messages.append(_message(number, message, day))
            parts = message.nodes("meter", "usage_factor")
            factors += [_usage_factor(number, part) for part in parts if part.role == "usage_factor"]
            own = []
            for meter in (part for part in parts if part.role == "meter"):
                if change := meter_change(meter, layout):
                    refuse_unknown_meters(message)
                    changes.append(MeterChangeRow(number, meter.line, meter.text("serial_number"), change))
                own += [(meter, node) for node in (meter.any_nodes if change else meter.nodes)("register")]
            registers += [_register(number, place, *each, day, is_midnight) for place, each in enumerate(own, 1)]
            register_count += len(own)
        if len(messages) >= BATCH_MESSAGES:
            yield from _batches(messages, registers, factors, changes)
            messages, registers, factors, changes = [], [], [], []
    yield from _batches(messages, registers, factors, changes)
    yield from document.trailer_batches(register_count)


def _batches(
    messages: list[MessageRow],
    registers: list[RegisterRow],
    factors: list[UsageFactorRow],
    changes: list[MeterChangeRow],
) -> Iterator[Batch]:
    if messages:
        yield Batch("read_messages", MessageRow._fields, messages)
    if registers:
        yield Batch("read_registers", RegisterRow._fields, registers)
    if factors:
        yield Batch("usage_factors", UsageFactorRow._fields, factors)
    if changes:
        yield Batch("portfolio_meters", MeterChangeRow._fields, changes)


def _stated_day(message: Node) -> date | None:
    return message.optional("read_date", parse_day) or message.optional("effective_date", parse_day)


def _message(number: int, message: Node, day: date | None) -> MessageRow:
    return MessageRow(
        message_number=number,
        line_number=message.line,
        mprn=message.text("mprn"),
        read_date=day,
        networks_reference=message.optional("networks_reference", parse_identifier),
        load_profile=message.optional("load_profile", str.upper),
        duos_group=message.optional("duos_group", str.upper),
        effective_date=message.optional("effective_date", parse_day),
        status_code=message.optional("status_code", str.upper),
        meter_configuration=message.optional("meter_configuration", str.upper),
    )


def _register(number: int, place: int, meter: Node, register: Node, day: date, is_midnight: bool) -> RegisterRow:
    register.require_leaf()
    previous = register.optional("previous_read_date", parse_day)
    consumption = register.vital("consumption", parse_decimal)
    if consumption and previous is None:
        consequence = f"so the days of the consumption of {consumption} are unknown"
        raise register.lacks("previous_read_date", consequence, parse_day)
    if previous and previous > day:
        raise register.error(f"{previous} is after the read date, {day}", "previous_read_date")
    try:
        _limits.period(previous or day, day)
    except ValueError as error:
        raise register.error(str(error), "previous_read_date") from None
    return RegisterRow(
        message_number=number,
        register_number=place,
        line_number=register.line,
        serial_number=meter.text("serial_number"),
        register=register.text("register"),
        timeslot=register.optional("timeslot", str.upper),
        unit=register.text("unit").upper(),
        reading=(register.blank_or if is_midnight else register.vital)("reading", parse_decimal),
        multiplier=register.vital("multiplier", parse_decimal),
        previous_read_date=previous,
        consumption=consumption,
        read_type=register.optional("read_type", str.upper),
    )


def _usage_factor(number: int, factor: Node) -> UsageFactorRow:
    factor.require_leaf()
    return UsageFactorRow(
        message_number=number,
        line_number=factor.line,
        timeslot=factor.optional("timeslot", str.upper),
        effective_date=factor.value("effective_date", parse_day),
        actual_kwh=factor.vital("actual", parse_decimal),
        estimated_kwh=factor.vital("estimated", parse_decimal),
    )
