"""Looks for signs that a spreadsheet set to month first has swapped the days and months of a smart-meter download.

It turns 3, 4 and 5 October into 10 March, 10 April and 10 May, and may then save them in any form. A download runs
from one day to the next, so the sign is that its dates join up better when they are swapped back.
"""

from collections.abc import Callable
from datetime import date, datetime, timedelta

from shadowsettle.readers.errors import ReadError

_DAY = timedelta(days=1)
_Meaning = Callable[[date], date]


class _SwappedDates:
    """Collects the dates of a download's daily readings, or of its half-hours, to see if they were swapped."""

    def __init__(self, *, is_daily: bool) -> None:
        self._is_daily = is_daily
        self._last: dict[str, tuple[date, bool]] = {}
        self._steps: dict[tuple[date, date], int] = {}  # dates that follow each other in a meter point's rows
        self._midnights: set[date] = set()
        self._days: set[date] = set()  # those with a reading that the next midnight's would follow

    def see(self, line: int, mprn: str, end: datetime) -> None:
        this = (end.date(), not (end.hour or end.minute))
        last = self._last.setdefault(mprn, this)
        if this == last:
            return
        self._last[mprn] = this
        if last[0] != this[0]:
            self._steps.setdefault((min(last[0], this[0]), max(last[0], this[0])), line)
        for day, is_midnight in (last, this):
            if is_midnight:
                self._midnights.add(day)
            if self._is_daily or not is_midnight:
                self._days.add(day)

    def check(self, source: str, column: str) -> None:
        jumps = [(line, step) for step, line in self._steps.items() if not _is_one_day(step, _as_written)]
        if jumps and (self._joins_up_when_swapped() or self._has_a_swapped_part()):
            line, (first, second) = min(jumps, key=lambda jump: (not _is_one_day(jump[1], _swapped), jump[0]))
            cause = (
                f"the readings jump between {first} and {second}, but join up if days and months are swapped, as a "
                "spreadsheet set to month first does; use the original download or, if these dates are right, load "
                "each month as a file of its own"
            )
            raise ReadError.at(source, line, cause, column)

    def _joins_up_when_swapped(self) -> bool:
        joined = self._joined_midnights(_swapped)
        late = {day for day in self._days if day.day > 12}
        if late and not any(day in late or day - _DAY in late for day in joined):
            return False  # The days that cannot have been swapped stand apart too, so this is a choice of days.
        gain = len(joined) - len(self._joined_midnights(_as_written))
        if gain:
            return gain > 0 and 2 * len(joined) >= len(self._midnights)
        # A whole year has the same dates either way, so only the order of the rows can tell.
        as_written, swapped = (sum(_is_one_day(step, way) for step in self._steps) for way in (_as_written, _swapped))
        return swapped > as_written and 4 * swapped >= 3 * len(self._steps)

    def _has_a_swapped_part(self) -> bool:
        """Whether just some rows have swapped dates, as when good rows are pasted beside spoilt ones.

        The sign is a stray midnight that, swapped back, would end a day that lacks one. One may be chance, so two are
        needed.
        """
        without_end = {_swapped(day) for day in self._days if day + _DAY not in self._midnights}
        parted = self._midnights - self._joined_midnights(_as_written)
        return not self._is_daily and sum(_swapped(day) - _DAY in without_end for day in parted) > 1

    def _joined_midnights(self, meaning: _Meaning) -> set[date]:
        return set(map(meaning, self._midnights)) & {meaning(day) + _DAY for day in self._days}


def _is_one_day(step: tuple[date, date], meaning: _Meaning) -> bool:
    return abs(meaning(step[0]) - meaning(step[1])) == _DAY


def _as_written(day: date) -> date:
    return day


def _swapped(day: date) -> date:
    return date(day.year, day.day, day.month) if day.day <= 12 else day
