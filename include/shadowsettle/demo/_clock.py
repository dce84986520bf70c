"""Irish local time, and the intervals of a day."""

from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from zoneinfo import ZoneInfo

DUBLIN = ZoneInfo("Europe/Dublin")


@cache
def interval_starts(day: date, minutes: int) -> tuple[datetime, ...]:
    """The local starts of the day's intervals. They are counted in UTC, so a clock change adds or drops an hour."""
    start, end = (datetime.combine(day + timedelta(days=n), time(), DUBLIN).astimezone(UTC) for n in (0, 1))
    step = timedelta(minutes=minutes)
    return tuple((start + step * n).astimezone(DUBLIN) for n in range((end - start) // step))
