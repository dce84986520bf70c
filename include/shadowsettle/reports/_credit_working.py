"""Which credits went to a finding, and where the money of an adjustment went."""

from collections.abc import Iterator
from decimal import Decimal

from shadowsettle.reports.marts import Marts, Row


def credits_of_finding(marts: Marts, finding: Row) -> list[tuple[str, Decimal]]:
    return [("Credits", finding["credited_amount"])]


def credits_on_line(marts: Marts, charges: list[Row]) -> Iterator[str]:
    yield from ()
