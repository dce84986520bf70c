"""What each site draws. The same seed, site and day always give the same values."""

import random
from datetime import date, datetime
from typing import NamedTuple

from shadowsettle.demo._clock import interval_starts
from shadowsettle.demo.load_profiles import HOME_SHAPE, share_of_year
from shadowsettle.demo.portfolio import FIRST_DAY, Site

# Load in each local hour, as a percentage of the site's highest.
BUSINESS_SHAPE = (48, 46, 45, 45, 47, 55, 72, 88, 97, 100, 100, 98, 92, 96, 99, 97, 92, 82, 72, 66, 61, 57, 53, 50)


class Interval(NamedTuple):
    """Mean power over the interval that begins at `start`, a local time."""

    start: datetime
    watts: int
    reactive_vars: int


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
    """What each register of a period meter advances by from one read to the next."""
    hours_at_peak = {"00D": 170, "00N": 95} if site.tariff == "DG2" else {"24H": 230}
    return {timeslot: site.peak_watts * hours // 1000 for timeslot, hours in hours_at_peak.items()}


def usage_factors(site: Site, days_read: int, first_day: date = FIRST_DAY) -> dict[str, int]:
    """The kWh a year that a read gives each timeslot: its consumption over the profile's share for those days."""
    return {
        timeslot: round(kwh / share_of_year(site.load_profile or "01", timeslot, first_day, days_read))
        for timeslot, kwh in read_kwh(site).items()
    }
