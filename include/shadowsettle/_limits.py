"""The limits on single values, for files, forms and commands alike. Each is well above real use.

A check returns its value, or raises `ValueError` with the cause. docs/limits.md has the table.
"""

from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from typing import TypeVar

from shadowsettle.errors import UsageError

T = TypeVar("T")
Day = TypeVar("Day", date, datetime)

IDENTIFIER_CHARACTERS = 100  # several make one key, and PostgreSQL indexes at most 2,704 bytes
TEXT_CHARACTERS = 1_000
NOTE_CHARACTERS = 10_000

WHOLE_DIGITS = 18
DECIMAL_PLACES = 40  # a spreadsheet's formula can leave 1.1102230246251565E-16 in place of zero

FIRST_YEAR, LAST_YEAR = 1990, 2199
PERIOD_YEARS = 15  # a build works through each day that is billed

# Past these a file is held, and a person may release it.
YEARS_BACK = 10
YEARS_AHEAD = 2
STAMP_HOURS_AHEAD = 24

_CHARACTERS_SHOWN = 60


def shown(text: str) -> str:
    """The text in quotation marks, short enough and safe to print."""
    start = "".join(character if character.isprintable() else "?" for character in text[:_CHARACTERS_SHOWN])
    return f'"{start}…"' if len(text) > _CHARACTERS_SHOWN else f'"{start}"'


def identifier(value: str) -> str:
    return value if len(value) <= IDENTIFIER_CHARACTERS else _within(value, IDENTIFIER_CHARACTERS)


def text(value: str) -> str:
    return _within(value, TEXT_CHARACTERS)


def note(value: str) -> str:
    return _within(value, NOTE_CHARACTERS)


def _within(value: str, most: int) -> str:
    if len(value) > most:
        raise ValueError(f"{shown(value)} has {len(value):,} characters, and the limit is {most:,}")
    return value


def number(value: Decimal) -> Decimal:
    if not value.is_finite():
        raise ValueError(f"{shown(str(value))} is not a number")
    if value.adjusted() >= WHOLE_DIGITS:
        raise ValueError(f"{shown(str(value))} is too large: the limit is {WHOLE_DIGITS} digits before the point")
    if int(value.as_tuple().exponent) < -DECIMAL_PLACES:
        raise ValueError(f"{shown(str(value))} is too fine: the limit is {DECIMAL_PLACES} decimal places")
    return value


def day(value: Day) -> Day:
    """A day or moment at which something was used, billed, sent or asked for."""
    if not FIRST_YEAR <= value.year <= LAST_YEAR:
        raise _implausible(value, f"the years {FIRST_YEAR} to {LAST_YEAR}")
    return value


def start(value: date) -> date:
    """The first day on which something holds. It may be as old as 1900-01-01, or older, to mean "always"."""
    if value.year > LAST_YEAR:
        raise _implausible(value, f"the year {LAST_YEAR}")
    return value


def _implausible(value: date, limit: str) -> ValueError:
    return ValueError(f"the year {value.year} is not plausible in {value.isoformat()[:10]}: the limit is {limit}")


def period(first: date, last: date) -> None:
    if (last.year - PERIOD_YEARS, last.month, last.day) >= (first.year, first.month, first.day):
        raise ValueError(f"{first} to {last} is too long a period: the limit is {PERIOD_YEARS} years")


def require(what: str, check: Callable[[T], object], value: T | None) -> None:
    """Checks a value that a person gave, if they gave one. `what` begins the message."""
    try:
        if value is not None:
            check(value)
    except ValueError as error:
        raise UsageError(f"{what}: {error}.") from None
