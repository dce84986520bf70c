"""How a channel of interval data is stored: with its totals, and in two bytes a value where they fit."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

PACKED_TABLE = "interval_channels"
ADDED_COLUMNS = ("small_watts", "interval_count", "peak_watts", "total_watts")
MOST_SMALL_WATTS = 2**15 - 1


def packed(
    table: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]
) -> tuple[Sequence[str], Iterable[Sequence[Any]]]:
    """Converts a reader's columns and rows to the form that raw stores. Only interval channels are changed."""
    if table != PACKED_TABLE:
        return columns, rows
    return (*columns, *ADDED_COLUMNS), _channels(rows, columns.index("watts"))


def _channels(rows: Iterable[Sequence[Any]], place: int) -> Iterator[Sequence[Any]]:
    for row in rows:
        literal: str = row[place]
        words = literal[1:-1].split(",")
        known = list(map(int, [word for word in words if word != "NULL"] if "N" in literal else words))
        peak = max(known, default=None)
        watts, small_watts = (literal, None) if peak and peak > MOST_SMALL_WATTS else (None, literal)
        yield (*row[:place], watts, *row[place + 1 :], small_watts, len(known), peak, sum(known) if known else None)
