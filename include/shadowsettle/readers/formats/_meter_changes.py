"""The meters that a 331 or a 332 calls new, retained or removed."""

from typing import NamedTuple

from shadowsettle.layouts.schema import MessageLayout, plain_name
from shadowsettle.readers.xml.xml_document import Node


class MeterChangeRow(NamedTuple):
    message_number: int
    line_number: int
    serial_number: str
    change: str
    registers: list[str] | None = None


def meter_change(meter: Node, layout: MessageLayout) -> str | None:
    return layout.change_by_name.get(plain_name(meter.element.tag))


def refuse_unknown_meters(message: Node) -> None:
    """Refuses a message that has a serial number outside any meter that the layout knows.

    A meter may have no registers, so its serial number may be the only sign that an unknown element is a meter.
    """
    meter = message.document.layout.elements["meter"]
    for name in message.unknown:
        if meter.field_by_name.get(plain_name(name)) == "serial_number":
            cause = f"{message.name} has a {name} outside any meter that the layout knows"
            raise message.error(cause).suggesting(message.document.guess_by_name("meter", message.wrappers))
