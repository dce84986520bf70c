"""Lays out a chart for templates/chart.html. An unknown value is left out, and is never drawn as a zero."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import groupby
from math import ceil, floor

WIDTH, HEIGHT = 1200, 300
LEFT, RIGHT, TOP, BOTTOM = 80, 1160, 44, 270
MOST_LABELS = 12

Values = Sequence[Decimal | None]


@dataclass(frozen=True)
class Chart:
    title: str
    unit: str
    labels: Sequence[str]  # one for each place along the bottom
    series: Mapping[str, Values]  # at most three, each with a value for every label
    gaps: Collection[int] = ()  # the places to shade, because data is missing there

    width, height, left, right, top, bottom = WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM

    @cached_property
    def ticks(self) -> list[Decimal]:
        known = [value for values in self.series.values() for value in values if value is not None]
        return _ticks(min([Decimal(0), *known]), max([Decimal(0), *known]))

    @property
    def slot(self) -> float:
        return (RIGHT - LEFT) / len(self.labels)

    def x(self, place: float) -> float:
        return round(LEFT + (place + 0.5) * self.slot, 2)

    def y(self, value: Decimal) -> float:
        low, high = self.ticks[0], self.ticks[-1]
        return round(BOTTOM - (BOTTOM - TOP) * float((value - low) / (high - low)), 2)

    @property
    def labelled_places(self) -> range:
        return range(0, len(self.labels), ceil(len(self.labels) / MOST_LABELS))

    def path(self, values: Values) -> str:
        """A line that breaks at each unknown value. Each piece starts with a dot, so that a lone value shows."""
        points = [None if value is None else f"{self.x(place)},{self.y(value)}" for place, value in enumerate(values)]
        pieces = [list(filter(None, piece)) for is_known, piece in groupby(points, bool) if is_known]
        return " ".join(f"M{piece[0]} L{' '.join(piece)}" for piece in pieces)


def _ticks(low: Decimal, high: Decimal) -> list[Decimal]:
    """Gives round values for the axis, which reach from `low` or below to `high` or above."""
    if low == high:
        high += 1
    rough = (high - low) / 5
    steps = (Decimal(digit).scaleb(rough.adjusted()) for digit in (1, 2, 5, 10))
    step = next(step for step in steps if step >= rough)
    return [step * count for count in range(floor(low / step), ceil(high / step) + 1)]
