"""Reads the smart-meter download (HDF), half-hourly or daily."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from shadowsettle.layouts.schema import HdfLayout, plain_name
from shadowsettle.readers.channels import CHANNEL_COLUMNS, Day, to_watts
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.hdf_daily import DailyReadings, day_ending_at
from shadowsettle.readers.headings import Fit, fit_headings
from shadowsettle.readers.local_time import IRELAND, instants, interval_indexes, place_by_order, stamp
from shadowsettle.readers.reading import Batch, Reading
from shadowsettle.readers.sheets import Sheet
from shadowsettle.readers.typed_rows import label, read_table

fit = fit_headings


class _Read(NamedTuple):
    line: int
    end: datetime
    value: Decimal | None
    watts: int | None


@dataclass
class _Channel:
    line: int
    unit: str
    day: Day
    step: timedelta
    is_long_day: bool
    waiting: list[_Read] = field(default_factory=list)  # the long day's reads, which only their order can place

    def add(self, read: _Read) -> None:
        ends = instants(read.end)
        if not ends:
            self._stray(read, "is in the hour that the clocks skip")
        elif self.is_long_day:
            self.waiting.append(read)
        else:
            self._put(read, ends[0])

    def place_waiting(self, reading: Reading) -> None:
        values = defaultdict(list)
        for read in self.waiting:
            values[read.end].append(read.watts)
        for read, end in zip(self.waiting, place_by_order([instants(read.end) for read in self.waiting]), strict=True):
            if end:
                self._put(read, end)
            elif values[read.end] == [read.watts] * 2:  # both passes agree, so their order does not matter
                for each in instants(read.end):
                    self._put(read, each)
            else:
                self._stray(read, None)
                reading.note(
                    f"line {read.line}: {read.end:%d-%m-%Y %H:%M} comes twice that night, and the order of the rows "
                    "does not show which this is, so the interval is left unknown"
                )

    def _put(self, read: _Read, end: datetime) -> None:
        fault = self.day.put(end - self.step, read.watts)
        if fault and not self.day.holds(end - self.step, read.watts):  # joined downloads repeat rows harmlessly
            self._stray(read, fault)

    def _stray(self, read: _Read, fault: str | None) -> None:
        self.day.stray(f"{read.end:%d-%m-%Y %H:%M}", read.value, fault)


def read(sheet: Sheet, fit: Fit, layout: HdfLayout, reading: Reading) -> Iterator[Batch]:
    daily = DailyReadings()
    channels, newest = _gather(sheet, fit, layout, reading, daily)
    yield Batch.of_one("message_headers", line_number=fit.line, message_type="HDF", market_timestamp=newest)
    messages: dict[tuple[str, date], int] = {}
    rows = []
    for number, ((mprn, day, serial_number, register), channel) in enumerate(sorted(channels.items()), 1):
        channel.place_waiting(reading)
        message = messages.setdefault((mprn, day), len(messages) + 1)
        place = (number, message, channel.line, day, None, layout.interval_minutes)
        rows.append((*place, mprn, serial_number, register, channel.unit, *channel.day.intervals()))
    if rows:
        yield Batch("interval_channels", CHANNEL_COLUMNS, rows)
    yield from daily.batches(len(messages) + 1)


def _gather(
    sheet: Sheet, fit: Fit, layout: HdfLayout, reading: Reading, daily: DailyReadings
) -> tuple[dict[tuple[str, date, str, str], _Channel], datetime]:
    """The channels by MPRN, day, meter and register, and the newest time. Daily readings go to `daily`."""
    minutes, step = layout.interval_minutes, timedelta(minutes=layout.interval_minutes)
    read_types = {plain_name(name): read_type for name, read_type in layout.read_types.items()}
    daily_types = {plain_name(name): read_type for name, read_type in layout.daily_read_types.items()}
    channels: dict[tuple[str, date, str, str], _Channel] = {}
    newest: datetime | None = None
    for chunk in read_table(sheet, fit, layout, reading):
        for line, *values in chunk:
            row = dict(zip(layout.columns, values, strict=True))
            end, value = row["interval_end"], row["value"]
            column = "read_type"
            try:
                if daily_type := daily_types.get(plain_name(row[column])):
                    column = "interval_end"
                    day = day_ending_at(end)
                    column = "value"
                    daily.add(line, row["mprn"], day, row["serial_number"], daily_type, value)
                    newest = max(newest or stamp(end), stamp(end))
                    continue
                read_type = read_types.get(plain_name(row[column]))
                if read_type is None:
                    raise ValueError(f"{quoted(row[column])} is not a known read type; add it to your own hdf.yaml")
                column = "value"
                watts = None if value is None else to_watts(value, minutes, read_type.unit == "KWH")
                column = "interval_end"
                instant = stamp(end)
                day = (instant - step).astimezone(IRELAND).date()
                is_long_day = len(interval_indexes(day, minutes)) * minutes > 24 * 60
            except ValueError as error:
                raise ReadError.at(sheet.source, line, str(error), label(column, layout.columns[column])) from None
            key = (row["mprn"], day, row["serial_number"], read_type.register_code)
            if key not in channels:
                channels[key] = _Channel(line, read_type.unit, Day(day, minutes), step, is_long_day)
            channels[key].add(_Read(line, end, value, watts))
            newest = max(newest or instant, instant)
    if newest is None:
        raise ReadError.at(sheet.source, fit.line, "has headings but no reads")
    for channel in channels.values():
        newest = max([newest, *filter(None, place_by_order([instants(read.end) for read in channel.waiting]))])
    return channels, newest
