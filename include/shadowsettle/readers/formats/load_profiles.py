"""Reads a published load profile. A workbook may have a sheet for each."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any

from shadowsettle.layouts.schema import Column, ProfileLayout
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.formats._profile_names import Curve, base_name, curve_named, jurisdiction_named, named_in
from shadowsettle.readers.reading import Batch, Reading
from shadowsettle.readers.tables.day_order import DayOrder
from shadowsettle.readers.tables.headings import Fit, fit_headings, fit_row
from shadowsettle.readers.tables.sheets import Row, Sheet, filled_width
from shadowsettle.readers.tables.typed_rows import label
from shadowsettle.readers.values.cells import cell_parser
from shadowsettle.readers.values.dates import parse_time
from shadowsettle.readers.values.local_time import interval_indexes
from shadowsettle.readers.values.numbers import NumberStyle

COLUMNS = ("line_number", "jurisdiction", "load_profile", "profile_date", "interval_minutes", "coefficients")
DAY_MINUTES = 24 * 60

_FEWEST_TIMES = 24


def profile_named(file_name: str) -> tuple[str, str] | None:
    """The jurisdiction and the profile's code, without leading zeros."""
    codes, _ = named_in(base_name(file_name), ProfileLayout.model_fields["timeslot_pattern"].default.pattern)
    return (jurisdiction_named(file_name), codes.pop()) if len(codes) == 1 else None


def fit(sheet: Sheet, layout: ProfileLayout) -> Fit:
    found = fit_headings(sheet, layout)
    if not found.positions:
        # A row of times shows that the sheet is a profile, even if its date column is wrongly headed. It must then be
        # refused, not left out as a sheet of notes.
        found = next((fit_row(row, layout) for row in sheet.top if _times(row[1])), found)
    if times := _times(found.headings):
        found.positions |= times
        found.extra = [heading for heading in found.extra if heading not in times]
    else:
        found.missing.append("a column for each interval, headed by its end time")
    return found


def read(sheet: Sheet, fit: Fit, layout: ProfileLayout, reading: Reading) -> Iterator[Batch]:
    curve = _curve(sheet, layout)
    positions, minutes = _grid(sheet, fit, layout)
    body = _body(sheet, fit, reading)
    if not body:
        raise ReadError.at(sheet.source, fit.line, "has headings but no days")
    width = max(len(fit.headings), *(len(cells) for _, cells in body))
    body = [(line, cells + [""] * (width - len(cells))) for line, cells in body]
    positions += _overflow(fit, positions, width, reading)
    numbers = NumberStyle(lambda: (cells[at] for _, cells in body for at in positions), sheet.delimiter)
    parse_number = lru_cache(maxsize=None, typed=True)(cell_parser(Column(type="number"), numbers))
    date_column = layout.columns["profile_date"]
    parse_date = cell_parser(date_column, numbers)
    rows: dict[date, tuple[Any, ...]] = {}
    for line, cells in body:
        try:
            day = parse_date(cells[fit.positions["profile_date"]])
            count = len(interval_indexes(day, minutes))
            if day in rows:
                raise ValueError(f"{day} is also on line {rows[day][0]}")
        except ValueError as error:
            raise ReadError.at(sheet.source, line, str(error), label("profile_date", date_column)) from None
        filled = positions[: filled_width([cells[at] for at in positions])]
        values = [_coefficient(sheet, fit, line, cells, at, parse_number) for at in filled]
        try:
            rows[day] = (
                line,
                curve.jurisdiction,
                curve.load_profile,
                day,
                minutes,
                _whole_day(values, day, count, minutes),
            )
        except ValueError as error:
            raise ReadError.at(sheet.source, line, str(error)) from None
    day_order = DayOrder(sheet, fit.positions, {"profile_date": label("profile_date", date_column)})
    day_order.see(body)
    day_order.check()
    reading.record_count += len(rows)
    if curve.timeslot:
        yield Batch("timeslot_profiles", (*COLUMNS, "timeslot"), [(*row, curve.timeslot) for row in rows.values()])
    else:
        yield Batch("load_profiles", COLUMNS, list(rows.values()))


def _read_together(sheets: Sequence[Sheet], layout: ProfileLayout, reading: Reading) -> None:
    """Adds the checks that span a file's profile sheets, and tells the reading which curves a file name gives.

    Call it after the reading's batches have been set.
    """
    pattern = layout.timeslot_pattern.pattern

    def curves_under(file_name: str) -> list[Curve] | None:
        try:
            return [curve_named(file_name, sheet.name, pattern) for sheet in sheets]
        except ValueError:
            return None

    if len(sheets) == 1:
        [sheet] = sheets
        on_file, on_sheet = named_in(base_name(sheet.file_name), pattern), named_in(sheet.name, pattern, is_sheet=True)
        if any(len(one) == 1 and other and one != other for one, other in zip(on_file, on_sheet, strict=True)):
            raise ReadError.at(sheet.source, None, "is named for another curve than its file is; rename one of them")
    reading.subject_of = curves_under
    reading.batches = _without_repeated_days(reading.batches, iter(sheets), layout)


def _without_repeated_days(batches: Iterator[Batch], sheets: Iterator[Sheet], layout: ProfileLayout) -> Iterator[Batch]:
    """Passes the batches on, but refuses a day of one curve that is on two sheets.

    Two sheets may hold different years of a curve. Each sheet gives one batch of coefficients.
    """
    seen: dict[tuple[Curve, date], Sheet] = {}
    for batch in batches:
        if batch.columns[: len(COLUMNS)] == COLUMNS:
            sheet = next(sheets)
            curve = _curve(sheet, layout)
            for line, _, _, day, *_ in batch.rows:
                if (other := seen.setdefault((curve, day), sheet)) is not sheet:
                    cause = f"{day} of profile {curve.load_profile} is also on the sheet {quoted(other.name)}"
                    raise ReadError.at(sheet.source, line, f"{cause}; name each sheet for its curve, like LP25_01D")
        yield batch


def _curve(sheet: Sheet, layout: ProfileLayout) -> Curve:
    try:
        return curve_named(sheet.file_name, sheet.name, layout.timeslot_pattern.pattern)
    except ValueError as error:
        raise ReadError.at(sheet.source, None, str(error)) from None


def _times(headings: list[str]) -> dict[str, int]:
    """The position of each heading that is a time, if there are enough for a day."""
    times = {text.strip(): at for at, text in enumerate(headings) if _minute(text.strip()) is not None}
    return times if len(times) >= _FEWEST_TIMES else {}


def _minute(heading: str) -> int | None:
    """The minute of the day that a heading gives, with either midnight as 0."""
    if ":" not in heading:
        return None
    try:
        hours, minutes, _ = parse_time(heading).split(":")
    except ValueError:
        return None
    return (int(hours) * 60 + int(minutes)) % DAY_MINUTES


def _grid(sheet: Sheet, fit: Fit, layout: ProfileLayout) -> tuple[list[int], int]:
    """The position of each interval's column, in time order, and the length of an interval."""
    by_end: dict[int, int] = {}
    for position, heading in enumerate(fit.headings):
        if (end := _minute(heading)) is not None:
            by_end.setdefault(end, position)
    for minutes in layout.interval_minutes:
        ends = [*range(minutes, DAY_MINUTES, minutes), 0]
        if by_end.keys() == set(ends):
            positions = [by_end[end] for end in ends]
            # Anywhere but last, 00:00 suggests that the headings are start times.
            if positions[-1] == max(positions) or fit.headings[positions[-1]].startswith("24"):
                return positions, minutes
    steps = " or ".join(map(str, layout.interval_minutes))
    cause = f"the headings must be the date, and each interval's end time up to 24:00, in steps of {steps} minutes"
    raise ReadError.at(sheet.source, fit.line, cause)


def _overflow(fit: Fit, positions: list[int], width: int, reading: Reading) -> list[int]:
    """Finds the columns for the extra hour of the day on which the clocks go back.

    They are those after the last interval's column, unless their headings are words.
    """
    overflow = []
    for position, heading in enumerate(fit.headings + [""] * (width - len(fit.headings))):
        if position > max(positions) and not heading[:1].isalpha():
            overflow.append(position)
        elif heading and position not in (*positions, fit.positions["profile_date"]):
            reading.note(f"column {quoted(heading)}")
    return overflow


def _body(sheet: Sheet, fit: Fit, reading: Reading) -> list[Row]:
    """Gives the rows under the headings. They may be wider than the headings, since one day has 25 hours."""
    body = []
    for line, cells in sheet.rows():
        if line < fit.line:
            if filled_width(cells) >= len(fit.positions):
                raise ReadError.at(sheet.source, line, f"looks like data, but is above the headings on line {fit.line}")
            reading.note(f"line {line}, above the headings: {quoted(' '.join(cells).strip())}")
        elif [cell.strip() for cell in cells] != fit.headings:
            body.append((line, cells))
    return body


def _coefficient(
    sheet: Sheet, fit: Fit, line: int, cells: list[str], position: int, parse: Callable[[str], Decimal | None]
) -> Decimal | None:
    try:
        value = parse(cells[position])
        if value is not None and value < 0:
            raise ValueError(f"{quoted(cells[position])} is negative")
    except ValueError as error:
        raise ReadError.at(sheet.source, line, str(error), "".join(fit.headings[position:][:1])) from None
    return value


def _whole_day(values: list[Decimal | None], day: date, count: int, minutes: int) -> list[Decimal | None]:
    """Checks that a day has all its coefficients, and gives them.

    The day on which the clocks go forward is published with zeros for the missing hour from 01:00. They are dropped.
    """
    hour = 60 // minutes
    if count < 24 * hour:
        if not any(values[hour : 2 * hour]) and len(values) == 24 * hour:
            values = values[:hour] + values[2 * hour :]
        elif not any(values[hour : 2 * hour]) or len(values) != count:
            raise ValueError(
                f"the clocks go forward on {day}, so it needs {24 * hour} coefficients, with zeros from 01:00 to 02:00"
            )
    if len(values) != count or None in values:
        given = sum(value is not None for value in values)
        hint = "; its last hour goes after the last heading" if count > 24 * hour else ""
        raise ValueError(f"{day} needs {count} coefficients with no blank among them, and has {given}{hint}")
    return values
