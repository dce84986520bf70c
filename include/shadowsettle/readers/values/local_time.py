"""Irish days and their intervals, clock changes included."""

from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from itertools import pairwise, product
from math import prod
from zoneinfo import ZoneInfo

from shadowsettle import _limits

IRELAND = ZoneInfo("Europe/Dublin")


@lru_cache(maxsize=4096)
def instants(moment: datetime) -> tuple[datetime, ...]:
    """Gives the UTC instants that a time can mean.

    That is usually one, but two in the hour that repeats in autumn, and none in the hour that spring skips.
    """
    check_year(moment)
    if moment.tzinfo:
        return (moment.astimezone(UTC),)
    meanings = {moment.replace(tzinfo=IRELAND, fold=fold).astimezone(UTC) for fold in (0, 1)}
    return tuple(sorted(each for each in meanings if each.astimezone(IRELAND).replace(tzinfo=None) == moment))


def stamp(moment: datetime) -> datetime:
    """Converts a file's timestamp to UTC. Without an offset it is Irish time, and the earlier of a repeated hour."""
    check_year(moment)
    return moment.replace(tzinfo=moment.tzinfo or IRELAND).astimezone(UTC)


def check_year(day: date) -> None:
    _limits.day(day)


@lru_cache(maxsize=1024)
def interval_indexes(day: date, minutes: int) -> dict[datetime, int]:
    """The start of each interval of a local day, in UTC, and its place from 0."""
    check_year(day)
    start, end = (datetime.combine(each, time(), IRELAND).astimezone(UTC) for each in (day, day + timedelta(days=1)))
    step = timedelta(minutes=minutes)
    return {start + index * step: index for index in range((end - start) // step)}


def place_by_order(meanings: list[tuple[datetime, ...]]) -> list[datetime | None]:
    """Picks one UTC instant for each of a day's times, given what `instants` says that each can mean.

    The times must run forwards or backwards, which tells the two passes of autumn's repeated hour apart. A time that
    the order does not settle gives None.
    """
    orders = []
    if 1 < prod(map(len, meanings)) <= 2**8:  # an hour, twice, is at most eight intervals
        for order in product(*meanings):
            if all(a < b for a, b in pairwise(order)) or all(a > b for a, b in pairwise(order)):
                orders.append(order)
    possible = [set(each) for each in (zip(*orders, strict=True) if orders else meanings)]
    return [each.pop() if len(each) == 1 else None for each in possible]
