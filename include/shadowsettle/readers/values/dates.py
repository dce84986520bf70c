"""Reads dates and times, written day first or as in ISO 8601."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from shadowsettle.readers.errors import quoted

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    name[:length]: number for number, name in enumerate(_MONTHS.split(), 1) for length in (3, 4, len(name))
}
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_GAP = r"(?: ?[-/.,] ?|\.-| )"
_DAY_FORMS = (
    rf"(?P<year>\d{{4}}){_GAP}(?P<month>\d\d?|[a-z]{{3,9}}){_GAP}(?P<day>\d\d?)",
    r"(?P<year>\d{4})(?P<month>0\d|1[0-8])(?P<day>\d\d)",
    # This cannot be confused with the form above, in which its month would be 19 to 21.
    r"(?P<day>\d\d)(?P<month>\d\d)(?P<year>(?:19|2[01])\d\d)",
    rf"(?P<day>\d\d?)(?:st|nd|rd|th)?(?: of)?{_GAP}(?P<month>\d\d?|[a-z]{{3,9}})\.?{_GAP}(?P<year>\d{{4}}|\d\d(?!\d))",
    r"(?P<day>\d\d?)(?P<month>[a-z]{3,9})(?P<year>\d{4}|\d\d)",
    r"(?P<month>[a-z]{3,9})\.? (?P<day>\d\d?)(?:st|nd|rd|th)?,? (?P<year>\d{4})",
    r"(?P<year>\d{4})-(?:w(?P<week>\d\d)-(?P<day>\d)|(?P<ordinal>\d{3}))",
)
_WEEKDAY = rf"(?:(?P<weekday>{'|'.join(_WEEKDAYS)})[a-z]*\.?,? (?:the )?)?"
_OFFSET = r"z|utc|gmt|[-+]\d\d(?::?\d\d)?"
_TIME = r"(?:(?:t|:| at |,? |(?=\d{6}$))(?P<time>.+)|(?P<offset>z|[-+]\d\d:\d\d))?"
_TIMESTAMPS = [re.compile(_WEEKDAY + form + _TIME, re.ASCII) for form in _DAY_FORMS]
_CLOCK = re.compile(
    rf"(\d\d?)(?:[:.]?(\d\d)(?:[:.]?(\d\d)([.,]\d+)?)?|(?= ?[ap])) ?(?:([ap])\.?m\.?)? ?({_OFFSET})?", re.ASCII
)
# 20231029 or 20231029080000, which a spreadsheet has formatted as a number.
_AS_NUMBER = re.compile(r"(\d{8}|\d{14}|\d\d(?:,\d{3}){2,4}|\d\d(?:\.\d{3}){2,4})(?:[.,]00?)?", re.ASCII)


def parse_timestamp(text: str) -> datetime:
    """The date and time. It is naive unless the text has an offset."""
    plain = " ".join(text.lower().split())
    if number := _AS_NUMBER.fullmatch(plain):
        plain = number[1].replace(",", "").replace(".", "")
    for pattern in _TIMESTAMPS:
        if match := pattern.fullmatch(plain):
            clock = match["time"] or (match["offset"] and f"00:00{match['offset']}")
            return datetime.combine(_day(match, text), _clock(clock, text) if clock else time())
    hint = ""
    if "e+" in plain:
        hint = "; a spreadsheet has shortened it, so use the original file"
    elif re.fullmatch(r"\d{5}(?:[.,]\d+)?", plain):
        hint = "; it may be a spreadsheet's count of days, so format the column as dates"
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
    day = _calendar_day(match, text) if "month" in match.re.groupindex else _counted_day(match, text)
    if match["weekday"] not in (None, _WEEKDAYS[day.weekday()]):
        raise ValueError(f"{quoted(text)} has the wrong weekday for {day}; write dates day first, or as 2023-10-29")
    return day


def _counted_day(match: re.Match[str], text: str) -> date:
    """Reads ISO 8601's week dates (2023-W43-7) and ordinal dates (2023-302)."""
    year = int(match["year"])
    with suppress(ValueError, OverflowError):
        if match["week"]:
            return date.fromisocalendar(year, int(match["week"]), int(match["day"]))
        if (day := date(year, 1, 1) + timedelta(int(match["ordinal"]) - 1)).year == year:
            return day
    raise ValueError(f"{quoted(text)} is not a day in the calendar")


def _calendar_day(match: re.Match[str], text: str) -> date:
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
    hours = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
    offset = "Z" if offset.isalpha() else offset
    try:
        return time.fromisoformat(f"{hours:02}:{minute or '00'}:{second or '00'}{fraction}{offset}")
    except ValueError:
        raise _no_time(text) from None


def _no_time(text: str) -> ValueError:
    return ValueError(f"{quoted(text)} does not give a time such as 08:00")
