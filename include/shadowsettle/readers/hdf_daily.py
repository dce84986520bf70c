"""Gathers the cumulative readings of a smart-meter download into one read message for each MPRN and day."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import groupby

from shadowsettle.layouts.schema import DailyReadType
from shadowsettle.readers.local_time import IRELAND, stamp
from shadowsettle.readers.read_rows import MessageRow, RegisterRow
from shadowsettle.readers.reading import Batch


def day_ending_at(moment: datetime) -> date:
    local = stamp(moment).astimezone(IRELAND)
    if local.time() != time():
        raise ValueError(f"{local:%d-%m-%Y %H:%M} is not midnight, when a daily register is read")
    return local.date() - timedelta(days=1)


class DailyReadings:
    def __init__(self) -> None:
        self._readings: dict[tuple[str, date, str, str, str], tuple[int, Decimal | None]] = {}

    def add(
        self, line: int, mprn: str, day: date, serial_number: str, read_type: DailyReadType, value: Decimal | None
    ) -> None:
        """Joined downloads repeat rows harmlessly, but two values for one midnight cannot both be right."""
        if value is not None and value < 0:
            raise ValueError(f"{value} is negative, which a cumulative reading cannot be")
        key = (mprn, day, serial_number, read_type.register_code, read_type.timeslot)
        first_line, first = self._readings.get(key, (line, None))
        if first is None:
            self._readings[key] = line, value
        elif value is not None and value != first:
            raise ValueError(f"{value} differs from {first}, on line {first_line}, for the same register and midnight")

    def batches(self, first_number: int) -> Iterator[Batch]:
        messages, registers = [], []
        days = groupby(sorted(self._readings), key=lambda key: key[:2])
        for number, ((mprn, day), keys) in enumerate(days, first_number):
            lines = []
            for place, key in enumerate(keys, 1):
                line, value = self._readings[key]
                registers.append(RegisterRow(number, place, line, *key[2:], "KWH", value))
                lines.append(line)
            messages.append(MessageRow(number, min(lines), mprn, day))
        if messages:
            yield Batch("read_messages", MessageRow._fields, messages)
            yield Batch("read_registers", RegisterRow._fields, registers)
