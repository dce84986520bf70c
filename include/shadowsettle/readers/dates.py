"""Reads dates and times, written day first or as in ISO 8601."""

import re
from datetime import date, datetime, time

from shadowsettle.readers.errors import quoted

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    name[:length]: number for number, name in enumerate(_MONTHS.split(), 1) for length in (3, 4, len(name))
}
_DAY_FORMS = (
    r"(?P<year>\d{4})[-/.](?P<month>\d\d?|[a-z]{3,9})[-/.](?P<day>\d\d?)",
    r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
    r"(?P<day>\d\d?)(?:st|nd|rd|th)?[-/. ] ?(?P<month>\d\d?|[a-z]{3,9})[-/., ] ?(?P<year>\d{4}|\d\d(?!\d))",
    r"(?P<day>\d\d?)(?P<month>[a-z]{3})(?P<year>\d{4})",
    r"(?P<month>[a-z]{3,9})\.? (?P<day>\d\d?)(?:st|nd|rd|th)?,? (?P<year>\d{4})",
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_TIMESTAMPS = [re.compile(rf"{_WEEKDAY}{form}(?:(?:t|,? |(?=\d{{6}}$))(?P<time>.+))?", re.ASCII) for form in _DAY_FORMS]
_CLOCK = re.compile(r"(\d\d?)(?::?(\d\d)(?::?(\d\d)(\.\d+)?)?) ?(am|pm)? ?(z|utc|[-+]\d\d(?::?\d\d)?)?", re.ASCII)


def parse_timestamp(text: str) -> datetime:
    """The date and time. It is naive unless the text has an offset."""
    plain = " ".join(text.lower().split())
    for pattern in _TIMESTAMPS:
        if match := pattern.fullmatch(plain):
            return datetime.combine(_day(match, text), _clock(match["time"], text) if match["time"] else time())
    hint = "; a spreadsheet has shortened it, so use the original file" if "e+" in plain else ""
    raise ValueError(f"{quoted(text)} is not a date such as 2023-10-29 or 29/10/2023{hint}")


def parse_date(text: str) -> date:
    moment = parse_timestamp(text)
    if moment.time() != time():
        raise ValueError(f"{quoted(text)} has a time of day, but only a date belongs here")
    return moment.date()


def parse_time(text: str) -> str:
    """The time of day as text, because Python has no 24:00."""
    if text in {"24:00", "24:00:00"}:
        return "24:00:00"
    clock = _clock(text.lower(), text)
    if clock.tzinfo:
        raise ValueError(f"{quoted(text)} has an offset, but only a time of day belongs here")
    return clock.isoformat()


def _day(match: re.Match[str], text: str) -> date:
    year, day = int(match["year"]), int(match["day"])
    month = int(match["month"]) if match["month"].isdigit() else _MONTH_NUMBERS.get(match["month"], 0)
    if len(match["year"]) == 2:
        if year >= 70:
            raise ValueError(f"{quoted(text)} could be in 19{year} or 20{year}; write the year in full")
        year += 2000
    if day <= 12 < month <= 31:
        raise ValueError(f"{quoted(text)} has the month before the day; write dates day first, or as 2023-10-29")
    try:
        return date(year, month, day)
    except ValueError:
        raise ValueError(f"{quoted(text)} is not a day in the calendar") from None


def _clock(plain: str, text: str) -> time:
    match = _CLOCK.fullmatch(plain)
    if match is None:
        raise _no_time(text)
    hour, minute, second, fraction, half, offset = match.groups("")
    if half and int(hour) > 12:
        raise _no_time(text)
    hours = int(hour) % 12 + 12 * (half == "pm") if half else int(hour)
    try:
        return time.fromisoformat(f"{hours:02}:{minute}:{second or '00'}{fraction}{offset.replace('utc', 'z').upper()}")
    except ValueError:
        raise _no_time(text) from None


def _no_time(text: str) -> ValueError:
    return ValueError(f"{quoted(text)} does not give a time such as 08:00")
