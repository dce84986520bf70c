"""The demo's load profiles for 2026. They are made up, and laid out as the published ones are."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from fractions import Fraction
from functools import cache
from pathlib import Path

from shadowsettle.demo._clock import interval_starts
from shadowsettle.demo.portfolio import days, write_table

YEAR = days(date(2026, 1, 1), date(2026, 12, 31))
# A home's load in each local hour, as a percentage of its highest.
HOME_SHAPE = (18, 14, 13, 12, 12, 14, 26, 52, 48, 34, 30, 32, 38, 36, 33, 39, 56, 88, 100, 86, 72, 62, 46, 28)
# Profile 02 is for day and night meters, whose homes heat water at night.
SHAPES = {"01": HOME_SHAPE, "02": tuple(load + 40 * (hour < 7) for hour, load in enumerate(HOME_SHAPE))}
MONTH_LEVELS = (120, 115, 105, 95, 90, 85, 85, 85, 90, 100, 110, 120)
PLACES = 10


def day_or_night(start: datetime) -> str:
    """The timeslot of a day and night meter. Its clock stays on UTC all year."""
    return "00D" if 8 <= start.astimezone(UTC).hour < 23 else "00N"


def share(profile: str, timeslot: str, start: datetime) -> Fraction:
    """The part of a timeslot's yearly energy that falls in the quarter-hour."""
    if timeslot == "24H":
        return Fraction(_coefficient(profile, start), 10**PLACES)
    if timeslot != day_or_night(start):
        return Fraction(0)
    return Fraction(_coefficient(profile, start), _yearly_sum(profile, timeslot))


@cache
def share_of_year(profile: str, timeslot: str, first_day: date, day_count: int) -> Fraction:
    """The part of a timeslot's yearly energy that falls in a run of days."""
    period = days(first_day, first_day + timedelta(days=day_count - 1))
    return sum((share(profile, timeslot, start) for day in period for start in interval_starts(day, 15)), Fraction(0))


def write_load_profiles(folder: Path) -> None:
    """Write one file for each profile. Columns are headed by their end, and four are spare for the longest day."""
    ends = ",".join(f"{minutes // 60:02d}:{minutes % 60:02d}" for minutes in range(15, 24 * 60, 15))
    for profile in SHAPES:
        write_table(folder / f"made_up_LP{int(profile)}_2026.csv", f"Date,{ends},24:00:00,,,,", _rows(profile))


def _rows(profile: str) -> Iterator[list[str]]:
    for day in YEAR:
        cells = [f"0.{_coefficient(profile, start):0{PLACES}d}" for start in interval_starts(day, 15)]
        if len(cells) < 96:
            cells[4:4] = ["0"] * 4  # the hour that the clocks skip
        yield [f"{day:%d/%m/%Y}", *cells, *[""] * (100 - len(cells))]


def _starts() -> Iterator[datetime]:
    return (start for day in YEAR for start in interval_starts(day, 15))


def _weight(profile: str, start: datetime) -> int:
    return SHAPES[profile][start.hour] * MONTH_LEVELS[start.month - 1]


@cache
def _yearly_weight(profile: str) -> int:
    return sum(_weight(profile, start) for start in _starts())


def _coefficient(profile: str, start: datetime) -> int:
    """The profile's coefficient for a quarter-hour, as a whole number of its last decimal place."""
    scale: int = 10**PLACES
    return _weight(profile, start) * scale // _yearly_weight(profile)


@cache
def _yearly_sum(profile: str, timeslot: str) -> int:
    return sum(_coefficient(profile, start) for start in _starts() if day_or_night(start) == timeslot)
