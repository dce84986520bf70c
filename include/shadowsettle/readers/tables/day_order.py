"""Looks for signs that a sheet's dates are month first, although each of them can be read day first."""

import re
from datetime import date

from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.tables.sheets import Row, Sheet

_PERIODS = (("valid_from", "valid_to"), ("period_start", "period_end"))
_DAY_AFTER_DAY = {"settlement_date", "profile_date", "interval_end", "interval_start"}
_NUMERIC = re.compile(r"\s*(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?![-/.\d])", re.ASCII)
_ISO = re.compile(r"(\d{4})-(\d\d)-(\d\d)", re.ASCII)
_REMEDY = "write the dates as 2023-10-29"

_Sign = tuple[int, str, str | None]  # the line, the cause and the column


class DayOrder:
    """Watches a sheet's dates, and rejects the file if they seem to be month first.

    A date such as 13/11/2023 proves that the text is day first. Without one, any sign of month first is an error.
    """

    def __init__(self, sheet: Sheet, positions: dict[str, int], labels: dict[str, str]) -> None:
        """`labels` has the date columns, each with what messages call it."""
        self._sheet, self._labels = sheet, labels
        self._positions = {name: positions[name] for name in labels if name in positions}
        self._is_proven = False
        self._doubtful: dict[str, dict[date, tuple[int, str]]] = {name: {} for name in self._positions}
        self._signs: list[_Sign] = []
        self._stored: dict[date, _Sign] = {}  # a workbook's own dates
        self._stored_days: dict[str, dict[date, int]] = {name: {} for name in self._positions}  # each with its line

    def see(self, rows: list[Row]) -> None:
        """Takes rows whose dates have been read without fault."""
        is_workbook = self._sheet.delimiter is None
        if self._is_proven and not is_workbook:
            return
        for name, position in self._positions.items():
            for cell, line in {cells[position]: line for line, cells in reversed(rows)}.items():
                if match := _NUMERIC.match(cell):
                    self._is_proven |= int(match[1]) > 12
                    if day := _either_way(cell):
                        self._doubtful[name].setdefault(day, (line, cell))
                elif is_workbook and (match := _ISO.match(cell)):
                    day = date(int(match[1]), int(match[2]), int(match[3]))
                    self._stored.setdefault(day, (line, cell, name))
                    self._stored_days[name][day] = min(line, self._stored_days[name].get(day, line))
        if not (self._is_proven or self._signs) and any(self._doubtful.values()):
            self._signs = [sign for row in rows if (sign := self._unread_cell(row) or self._backward_period(row))]

    def check(self) -> None:
        """To be called after the last rows have been seen."""
        signs = self._half_converted() if self._is_proven else self._signs or self._days_in_a_run()
        signs = signs or self._stored_days_in_a_run()
        if signs:
            line, cause, name = min(signs, key=lambda sign: sign[0])
            raise ReadError.at(self._sheet.source, line, cause, name and self._labels[name])

    def _unread_cell(self, row: Row) -> _Sign | None:
        for cell in row[1]:
            if (match := _NUMERIC.match(cell)) and 1 <= int(match[1]) <= 12 < int(match[3]) <= 31:
                return (
                    row[0],
                    f"{quoted(cell)} has the month before the day, so the other dates may too; {_REMEDY}",
                    None,
                )
        return None

    def _backward_period(self, row: Row) -> _Sign | None:
        for names in _PERIODS:
            if self._positions.keys() >= set(names):
                first, last = (row[1][self._positions[name]] for name in names)
                start, end = _either_way(first), _either_way(last)
                if start and end and end < start and _swapped(start) <= _swapped(end):
                    cause = f"{quoted(last)} is before {quoted(first)}, unless the dates are month first; {_REMEDY}"
                    return row[0], cause, names[1]
        return None

    def _days_in_a_run(self) -> list[_Sign]:
        signs: list[_Sign] = []
        for name in _DAY_AFTER_DAY & self._doubtful.keys():
            days = sorted(self._doubtful[name])
            if _are_months_apart(days):
                line, cell = self._doubtful[name][days[1]]
                cause = f"{quoted(cell)} and the other dates are months apart, or days apart if they are month first"
                signs.append((line, f"{cause}; {_REMEDY}", name))
        return signs

    def _stored_days_in_a_run(self) -> list[_Sign]:
        """Finds date cells that are months apart, but would be days of one month with day and month swapped.

        A spreadsheet set to month first turns 3 and 4 November into 11 March and 11 April, and keeps no text to check.
        """
        signs: list[_Sign] = []
        for name in _DAY_AFTER_DAY & self._stored_days.keys():
            days = sorted(self._stored_days[name])
            if _are_months_apart(days) and not self._is_proven:
                cause = (
                    f"{days[1]} and the other dates are months apart, or days apart if a spreadsheet set to month "
                    "first has swapped their days and months; use the original file or, if these dates are right, "
                    "load each month as a file of its own"
                )
                signs.append((self._stored_days[name][days[1]], cause, name))
        return signs

    def _half_converted(self) -> list[_Sign]:
        """Finds date cells that may be swapped, in a workbook where just the days over 12 are still text.

        A spreadsheet set to month first turns 03/11/2023 into 11 March, and leaves 13/11/2023 as text.
        """
        if any(self._doubtful.values()) or any(day.day > 12 for day in self._stored):
            return []
        cause = "may have had its day and month swapped, as the spreadsheet has left every day over 12 as text"
        return [
            (line, f"{quoted(cell)} {cause}; use the original file, or make every date a date cell", name)
            for day, (line, cell, name) in self._stored.items()
            if day.day != day.month
        ]


def _are_months_apart(days: list[date]) -> bool:
    """Whether these sorted dates would all fall in one month if their days and months were swapped."""
    return len(days) > 1 and days[0].day <= 12 and len({(day.year, day.day) for day in days}) == 1


def _either_way(cell: str) -> date | None:
    """Reads a cell day first if it could also be read month first. Gives None for any other cell."""
    match = _NUMERIC.match(cell)
    if match is None or max(int(match[1]), int(match[3])) > 12:
        return None
    return date(int(match[4]) + 2000 * (len(match[4]) == 2), int(match[3]), int(match[1]))


def _swapped(day: date) -> date:
    return date(day.year, day.day, day.month)
