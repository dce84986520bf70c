"""Gathers the cumulative readings of a smart-meter download into one read message for each MPRN and day."""

import sqlite3
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import groupby

from shadowsettle.layouts.schema import DailyReadType
from shadowsettle.readers.formats.read_rows import MessageRow, RegisterRow
from shadowsettle.readers.reading import Batch
from shadowsettle.readers.values.local_time import IRELAND, stamp

BATCH_MESSAGES = 2000
_KEY = "mprn, day, serial_number, register, timeslot"


def day_ending_at(moment: datetime) -> date:
    local = stamp(moment).astimezone(IRELAND)
    if local.time() != time():
        raise ValueError(f"{local:%d-%m-%Y %H:%M} is not midnight, when a daily register is read")
    return local.date() - timedelta(days=1)


class DailyReadings:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database
        database.execute(f"create table daily ({_KEY}, line, value, primary key ({_KEY})) without rowid")

    def add(
        self, line: int, mprn: str, day: date, serial_number: str, read_type: DailyReadType, value: Decimal | None
    ) -> None:
        """Adds a midnight reading. Joined downloads may repeat a row, but a second, different value is refused."""
        if value is not None and value < 0:
            raise ValueError(f"{value} is negative, which a cumulative reading cannot be")
        key = (mprn, day.toordinal(), serial_number, read_type.register_code, read_type.timeslot)
        query = f"select line, value from daily where ({_KEY}) = (?, ?, ?, ?, ?)"
        first_line, first = self._database.execute(query, key).fetchone() or (line, None)
        if first is None:
            text = None if value is None else str(value)
            self._database.execute("replace into daily values (?, ?, ?, ?, ?, ?, ?)", (*key, line, text))
        elif value is not None and value != Decimal(first):
            raise ValueError(f"{value} differs from {first}, on line {first_line}, for the same register and midnight")

    def batches(self, first_number: int) -> Iterator[Batch]:
        messages, registers = [], []
        days = groupby(self._database.execute(f"select * from daily order by {_KEY}"), key=lambda row: row[:2])
        for number, ((mprn, day), rows) in enumerate(days, first_number):
            lines = []
            for place, (_, _, serial_number, register, timeslot, line, text) in enumerate(rows, 1):
                value = None if text is None else Decimal(text)
                registers.append(RegisterRow(number, place, line, serial_number, register, timeslot, "KWH", value))
                lines.append(line)
            messages.append(MessageRow(number, min(lines), mprn, date.fromordinal(day)))
            if len(messages) == BATCH_MESSAGES:
                yield from _batches(messages, registers)
                messages, registers = [], []
        yield from _batches(messages, registers)


def _batches(messages: list[MessageRow], registers: list[RegisterRow]) -> Iterator[Batch]:
    if messages:
        yield Batch("read_messages", MessageRow._fields, messages)
        yield Batch("read_registers", RegisterRow._fields, registers)
