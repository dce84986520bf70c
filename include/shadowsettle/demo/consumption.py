"""What each site draws. The same seed, site and day always give the same values."""

import random
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from shadowsettle.demo.portfolio import Site

DUBLIN = ZoneInfo("Europe/Dublin")

# Load in each local hour, as a percentage of the site's highest.
BUSINESS_SHAPE = (48, 46, 45, 45, 47, 55, 72, 88, 97, 100, 100, 98, 92, 96, 99, 97, 92, 82, 72, 66, 61, 57, 53, 50)
HOME_SHAPE = (18, 14, 13, 12, 12, 14, 26, 52, 48, 34, 30, 32, 38, 36, 33, 39, 56, 88, 100, 86, 72, 62, 46, 28)


class Interval(NamedTuple):
    """Mean power over the interval that begins at `start`, a local time."""

    start: datetime
    watts: int
    reactive_vars: int


@cache
def interval_starts(day: date, minutes: int) -> tuple[datetime, ...]:
    """The local starts of the day's intervals. They are counted in UTC, so a clock change adds or drops an hour."""
    start, end = (datetime.combine(day + timedelta(days=n), time(), DUBLIN).astimezone(UTC) for n in (0, 1))
    step = timedelta(minutes=minutes)
    return tuple((start + step * n).astimezone(DUBLIN) for n in range((end - start) // step))


def intervals(site: Site, day: date) -> list[Interval]:
    """The site's day. Power is a multiple of 4 W, so each interval holds a whole number of watt-hours."""
    chance = random.Random(f"{site.seed} {site.mprn} {day}")
    is_home = site.mic_kva is None
    shape, least = (HOME_SHAPE, 30) if is_home else (BUSINESS_SHAPE, 85)
    level = 70 if day.isoweekday() > 5 and not is_home else 100
    # Every third site has a power factor poor enough to be charged for.
    reactive_percentage = 42 if site.number % 3 == 0 else 25
    result = []
    for start in interval_starts(day, site.interval_minutes):
        watts = site.peak_watts * shape[start.hour] * level * chance.randint(least, 100) // 100**3 // 4 * 4
        result.append(Interval(start, watts, watts * reactive_percentage // 100 // 4 * 4))
    return result


def read_kwh(site: Site) -> dict[str, int]:
    """What each register of a period meter advances by over the month."""
    hours_at_peak = {"00D": 170, "00N": 95} if site.tariff == "DG2" else {"24H": 230}
    return {timeslot: site.peak_watts * hours // 1000 for timeslot, hours in hours_at_peak.items()}


def usage_factors(site: Site, days_read: int) -> dict[str, int]:
    """The kWh a year that a month's read gives each timeslot."""
    return {timeslot: kwh * 365 // days_read for timeslot, kwh in read_kwh(site).items()}
