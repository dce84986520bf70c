"""One meter, register and day of interval data, as a row of raw.interval_channels."""

from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from shadowsettle.readers.values.local_time import interval_indexes

MOST_WATTS = 2**31 - 1


class Intervals(NamedTuple):
    statuses: str | None
    watts: str  # a Postgres array literal
    interval_fault: str | None = None
    stray_values: str | None = None


CHANNEL_COLUMNS = (
    "channel_number", "message_number", "line_number", "read_date", "version_number", "interval_minutes",
    "mprn", "serial_number", "register", "unit", *Intervals._fields,
)  # fmt: skip


def to_watts(value: Decimal, minutes: int, is_energy: bool) -> int:
    """Mean power from kW, or from an interval's kWh. Nothing is ever rounded."""
    numerator, denominator = value.as_integer_ratio()
    watts, rest = divmod(numerator * 60_000, denominator * (minutes if is_energy else 60))
    if value < 0:
        raise ValueError(f"{value} is negative, but import and export each have their own register")
    if rest:
        raise ValueError(f"{value} is not a whole number of watts: power has at most three decimals of a kW")
    if watts > MOST_WATTS or len(str(watts).rstrip("0")) > 9:
        raise ValueError(f"{value} is too large: power has at most nine digits, and is below 2,147,483 kW")
    return watts


class Day:
    """Collects one channel's values by interval, and keeps apart any whose time fits no free interval."""

    def __init__(self, day: date, minutes: int) -> None:
        self._day = day
        self._minutes = minutes
        self._indexes = interval_indexes(day, minutes)
        self._is_taken = bytearray(len(self._indexes))
        self._watts: list[int | None] = [None] * len(self._indexes)
        self._statuses: dict[int, str] = {}
        self._fault: str | None = None
        self._strays: list[str] = []

    def put(self, start: datetime, watts: int | None, status: str | None = None) -> str | None:
        """Places a value, or else returns what is wrong with its time."""
        index = self._indexes.get(start)
        if index is None:
            is_inside = 0 < (start - next(iter(self._indexes))).total_seconds() < len(self._watts) * self._minutes * 60
            return f"is off the {self._minutes}-minute grid" if is_inside else f"is outside {self._day}"
        if self._is_taken[index]:
            return "is repeated"
        self._is_taken[index] = True
        self._watts[index] = watts
        if status and watts is not None:
            self._statuses[index] = status
        return None

    def holds(self, start: datetime, watts: int | None) -> bool:
        index = self._indexes.get(start)
        return index is not None and bool(self._is_taken[index]) and self._watts[index] == watts

    def stray(self, timestamp: str, value: object, fault: str | None) -> None:
        self._strays.append(f"{timestamp}={'' if value is None else value}")
        if fault and not self._fault:
            self._fault = f"{timestamp} {fault}"

    def intervals(self) -> Intervals:
        statuses = [self._statuses.get(index, "-") for index in range(len(self._watts))]
        return Intervals(
            join_statuses(statuses) if self._statuses else None,
            "{" + ",".join("NULL" if watts is None else str(watts) for watts in self._watts) + "}",
            self._fault,
            "; ".join(self._strays) or None,
        )


def join_statuses(statuses: list[str]) -> str:
    return statuses[0] if statuses.count(statuses[0]) == len(statuses) else " ".join(statuses)
