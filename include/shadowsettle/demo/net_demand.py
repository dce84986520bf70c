"""Works out net demand in exact fractions, meter by meter. It shares nothing with the dbt models."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from functools import cache
from pathlib import Path

from shadowsettle.demo._clock import interval_starts
from shadowsettle.demo.consumption import intervals, usage_factors
from shadowsettle.demo.load_profiles import day_or_night, share
from shadowsettle.demo.portfolio import HOMES_FROM, SUPPLIED_FROM, Portfolio, Site, write_table

LOSS_FACTORS = {("LV", "00D"): "1.086", ("LV", "00N"): "1.072", ("MV", "00D"): "1.041", ("MV", "00N"): "1.034"}
# The aggregated message that each feed is counted in, and the minutes in that message's intervals.
MESSAGE_TYPES = {"300": "591", "341": "595", "343": "592", "download": "592"}
MINUTES = {"591": 15, "592": 30, "595": 15}


def write_loss_factors(folder: Path) -> None:
    """Write the loss factors, under a name that says what they are."""
    write_table(
        folder / "made_up_loss_factors.csv",
        "jurisdiction,loss_factor_code,timeslot,factor,valid_from,valid_to",
        (
            (market, *key, factor, SUPPLIED_FROM, None)
            for market in ("ROI", "NI")
            for key, factor in LOSS_FACTORS.items()
        ),
    )


@cache
def aggregated_kwh(portfolio: Portfolio, day: date) -> dict[str, list[Fraction]]:
    """Each message type's loss-adjusted intervals. The operator has every meter's data, even what we were not sent."""
    starts = {message_type: interval_starts(day, minutes) for message_type, minutes in MINUTES.items()}
    totals = {message_type: [Fraction(0)] * len(starts[message_type]) for message_type in MINUTES}
    losses = {key: Fraction(factor) for key, factor in LOSS_FACTORS.items()}
    for site in portfolio:
        if site.first_supplied_day <= day <= (site.last_supplied_day or day):
            message_type = MESSAGE_TYPES[site.feed]
            for index, (start, kwh) in enumerate(zip(starts[message_type], _metered_kwh(site, day), strict=True)):
                totals[message_type][index] += kwh * losses[site.loss_factor_code, day_or_night(start)]
    return totals


def net_demand_mwh(portfolio: Portfolio, day: date) -> list[Fraction]:
    """The day's half-hours, as they could be known before the month's reads."""
    half_hours = [Fraction(0)] * len(interval_starts(day, 30))
    for message_type, values in aggregated_kwh(portfolio, day).items():
        for index, kwh in enumerate(values):
            half_hours[index * MINUTES[message_type] // 30] += kwh / 1000
    return half_hours


def _metered_kwh(site: Site, day: date) -> Iterator[Fraction]:
    if site.load_profile is None:
        for interval in intervals(site, day):
            yield Fraction(interval.watts * site.interval_minutes, 60 * 1000)
        return
    factors = usage_factors(site, 30, HOMES_FROM).items()  # the estimates that came with September's read
    for start in interval_starts(day, 15):
        yield sum((kwh * share(site.load_profile, timeslot, start) for timeslot, kwh in factors), Fraction(0))
