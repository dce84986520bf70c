"""Reads the smart-meter download (HDF), half-hourly or daily."""

import sqlite3
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import lru_cache
from itertools import groupby, pairwise
from operator import itemgetter
from typing import Any, NamedTuple

from shadowsettle.layouts.schema import HdfLayout, plain_name
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.formats._hdf_swapped_dates import _SwappedDates
from shadowsettle.readers.formats.channels import CHANNEL_COLUMNS, Day, to_watts
from shadowsettle.readers.formats.hdf_daily import DailyReadings, day_ending_at
from shadowsettle.readers.formats.scratch import scratch_database
from shadowsettle.readers.reading import Batch, Reading
from shadowsettle.readers.tables.headings import Fit, fit_headings
from shadowsettle.readers.tables.sheets import Sheet
from shadowsettle.readers.tables.typed_rows import label, read_table
from shadowsettle.readers.values.local_time import (
    IRELAND,
    check_year,
    instants,
    interval_indexes,
    place_by_order,
    stamp,
)

BATCH_CHANNELS = 500

fit = fit_headings


class _Read(NamedTuple):
    line: int
    end: datetime
    value: str | None
    watts: int | None


@dataclass
class _Channel:
    line: int
    unit: str
    day: Day
    step: timedelta
    is_long_day: bool
    # On the day that the clocks go back (the long day), reads wait here until their order can place them.
    waiting: list[_Read] = field(default_factory=list)
    # Blank reads are placed last, since another download joined to this file may have their values.
    blanks: list[tuple[_Read, datetime]] = field(default_factory=list)

    def add(self, read: _Read) -> None:
        ends = instants(read.end)
        if not ends:
            self._stray(read, "is in the hour that the clocks skip")
        elif self.is_long_day:
            self.waiting.append(read)
        else:
            self._put(read, ends[0])

    def finish(self, reading: Reading) -> datetime | None:
        """Places the reads that had to wait. Returns the newest time among the long day's."""
        placed = list(zip(self.waiting, _ends_by_order(self.waiting), strict=True))
        for read, end in placed:
            if end:
                self._put(read, end)
        filled = {end for read, end in placed if end and read.watts is not None}
        for read, end in placed:
            if not end:
                self._place_by_value(read, filled, reading)
        for read, end in self.blanks:
            if (fault := self.day.put(end - self.step, None)) not in (None, "is repeated"):
                self._stray(read, fault)
        return max((end for _, end in placed if end), default=None)

    def _place_by_value(self, read: _Read, filled: set[datetime], reading: Reading) -> None:
        """Places a read of the repeated hour whose order did not settle it, or else leaves its interval unknown.

        `filled` has the end times that the order did give a value.
        """
        ends = instants(read.end)
        values = [each.watts for each in self.waiting if each.end == read.end]
        downloads = max(Counter(each.end for each in self.waiting if len(instants(each.end)) == 1).values(), default=1)
        if filled.issuperset(ends):
            if read.watts is not None and not any(self.day.holds(end - self.step, read.watts) for end in ends):
                self._stray(read, "is repeated")
        elif len(set(values)) == 1 and len(values) > downloads:  # both passes agree, so their order does not matter
            for end in ends:
                self._put(read, end)
        else:
            self._stray(read, None)
            reading.note(
                f"line {read.line}: {read.end:%d-%m-%Y %H:%M} comes twice that night, and the order of the rows "
                "does not show which this is, so the interval is left unknown"
            )

    def _put(self, read: _Read, end: datetime) -> None:
        if read.watts is None:
            self.blanks.append((read, end))
            return
        fault = self.day.put(end - self.step, read.watts)
        if fault and not self.day.holds(end - self.step, read.watts):  # joined downloads repeat rows harmlessly
            self._stray(read, fault)

    def _stray(self, read: _Read, fault: str | None) -> None:
        self.day.stray(f"{read.end:%d-%m-%Y %H:%M}", read.value, fault)


def _ends_by_order(reads: list[_Read]) -> list[datetime | None]:
    """The instants at which a long day's reads end, or None where the order of the rows does not show it.

    Joined downloads each cross the repeated hour, forwards or backwards. So a run of that hour's rows is also placed
    by itself, if it lies between the day's last time before that hour and its first time after.
    """
    meanings = [instants(read.end) for read in reads]
    ends = place_by_order(meanings)
    sure = [place for place, each in enumerate(meanings) if len(each) == 1]
    neighbours = set(pairwise(sorted({meanings[place] for place in sure})))
    for before, after in pairwise(sure):
        if None in ends[before:after] and tuple(sorted((meanings[before], meanings[after]))) in neighbours:
            ends[before : after + 1] = place_by_order(meanings[before : after + 1])
    return ends


def read(sheet: Sheet, fit: Fit, layout: HdfLayout, reading: Reading) -> Iterator[Batch]:
    """The rows may come in any order, so they are sorted on disk before a channel is put together."""
    with scratch_database() as database:
        daily = DailyReadings(database)
        database.execute("create table reads (mprn, day, serial_number, register, unit, line, end_at, value, watts)")
        newest = _gather(sheet, fit, layout, reading, daily, database)
        rows: list[tuple[Any, ...]] = []
        message, last = 0, None
        for number, ((mprn, day, serial_number, register), channel) in enumerate(_channels(database, layout), 1):
            newest = max(newest, channel.finish(reading) or newest)
            message, last = message + ((mprn, day) != last), (mprn, day)
            place = (number, message, channel.line, day, None, layout.interval_minutes)
            rows.append((*place, mprn, serial_number, register, channel.unit, *channel.day.intervals()))
            if len(rows) == BATCH_CHANNELS:
                yield Batch("interval_channels", CHANNEL_COLUMNS, rows)
                rows = []
        if rows:
            yield Batch("interval_channels", CHANNEL_COLUMNS, rows)
        yield from daily.batches(message + 1)
    yield Batch.of_one("message_headers", line_number=fit.line, message_type="HDF", market_timestamp=newest)


def _gather(
    sheet: Sheet, fit: Fit, layout: HdfLayout, reading: Reading, daily: DailyReadings, database: sqlite3.Connection
) -> datetime:
    """Puts the half-hours in the table `reads` and the daily readings in `daily`. Returns the newest time."""
    minutes = layout.interval_minutes
    read_types = {plain_name(name): read_type for name, read_type in layout.read_types.items()}
    daily_types = {plain_name(name): read_type for name, read_type in layout.daily_read_types.items()}
    names = ("line", *layout.columns)
    pick = itemgetter(*map(names.index, ("line", "mprn", "serial_number", "read_type", "interval_end", "value")))
    newest: datetime | None = None
    daily_dates, interval_dates = _SwappedDates(is_daily=True), _SwappedDates(is_daily=False)
    for chunk in read_table(sheet, fit, layout, reading):
        reads = []
        for line, mprn, serial_number, type_name, end, value in map(pick, chunk):
            column = "read_type"
            try:
                if daily_type := daily_types.get(plain_name(type_name)):
                    column = "interval_end"
                    day = day_ending_at(end)
                    column = "value"
                    daily.add(line, mprn, day, serial_number, daily_type, value)
                    daily_dates.see(line, mprn, end)
                    newest = max(newest or stamp(end), stamp(end))
                    continue
                read_type = read_types.get(plain_name(type_name))
                if read_type is None:
                    raise ValueError(f"{quoted(type_name)} is not a known read type; add it to your own hdf.yaml")
                column = "value"
                watts = None if value is None else to_watts(value, minutes, read_type.unit == "KWH")
                column = "interval_end"
                instant = stamp(end)
                key = (mprn, _day_of(instant, minutes), serial_number, read_type.register_code)
            except ValueError as error:
                raise ReadError.at(sheet.source, line, str(error), label(column, layout.columns[column])) from None
            interval_dates.see(line, mprn, end)
            reads.append((*key, read_type.unit, line, end.isoformat(), None if value is None else str(value), watts))
            newest = max(newest or instant, instant)
        database.executemany("insert into reads values (?, ?, ?, ?, ?, ?, ?, ?, ?)", reads)
    if newest is None:
        raise ReadError.at(sheet.source, fit.line, "has headings but no reads")
    for dates in (daily_dates, interval_dates):
        dates.check(sheet.source, label("interval_end", layout.columns["interval_end"]))
    return newest


@lru_cache(maxsize=4096)
def _day_of(end: datetime, minutes: int) -> int:
    day = (end - timedelta(minutes=minutes)).astimezone(IRELAND).date()
    check_year(day)
    return day.toordinal()


def _channels(database: sqlite3.Connection, layout: HdfLayout) -> Iterator[tuple[tuple[str, date, str, str], _Channel]]:
    """By MPRN, day, meter and register. A channel's reads are added in the order of the file."""
    minutes = layout.interval_minutes
    rows = database.execute("select * from reads order by mprn, day, serial_number, register, line")
    for (mprn, ordinal, serial_number, register), reads in groupby(rows, itemgetter(0, 1, 2, 3)):
        day, channel = date.fromordinal(ordinal), None
        is_long_day = len(interval_indexes(day, minutes)) * minutes > 24 * 60
        for _, _, _, _, unit, line, end, value, watts in reads:
            channel = channel or _Channel(line, unit, Day(day, minutes), timedelta(minutes=minutes), is_long_day)
            channel.add(_Read(line, datetime.fromisoformat(end), value, watts))
        assert channel is not None
        yield (mprn, day, serial_number, register), channel
