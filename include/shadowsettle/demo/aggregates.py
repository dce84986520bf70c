"""The demo's settlement calendar, and the meter operator's aggregated messages for the initial run."""

from collections.abc import Sequence
from datetime import date, timedelta
from fractions import Fraction
from pathlib import Path

from shadowsettle.demo._clock import interval_starts
from shadowsettle.demo._messages import element, write_message
from shadowsettle.demo.duos_pricing import rounded
from shadowsettle.demo.net_demand import MINUTES, aggregated_kwh, net_demand_mwh
from shadowsettle.demo.portfolio import SUPPLIER_UNIT, Portfolio, days, write_table

# The hotel's lost day is the second of these, so our own figure for that day is partial.
# The clocks go back on the third.
SETTLED_DAYS = days(date(2026, 10, 23), date(2026, 10, 25))
INDICATIVE_AFTER, INITIAL_AFTER = timedelta(days=1), timedelta(days=4)


def write_aggregates(folder: Path, portfolio: Portfolio) -> None:
    """Write the calendar, and each day's 591, 592, 595 and 596."""
    write_table(
        folder / "settlement_calendar.csv",
        "settlement_date,run,published_on",
        (
            (day, run, day + wait)
            for day in SETTLED_DAYS
            for run, wait in (("D+1", INDICATIVE_AFTER), ("D+4", INITIAL_AFTER))
        ),
    )
    for day in SETTLED_DAYS:
        for message_type, values in aggregated_kwh(portfolio, day).items():
            _write(folder, message_type, day, MINUTES[message_type], values)
        _write(folder, "596", day, 30, [-mwh for mwh in net_demand_mwh(portfolio, day)])


def _write(folder: Path, message_type: str, day: date, minutes: int, values: Sequence[Fraction]) -> None:
    intervals = (
        element("AggregatedInterval", IntervalPeriodTimestamp=start.isoformat(), LossAdjustedValue=rounded(value, 3))
        for start, value in zip(interval_starts(day, minutes), values, strict=True)
    )
    settlement = element(
        "SettlementInfo", *intervals, SettlementDate=day, SettlementRunIndicator=20, SupplierUnitID=SUPPLIER_UNIT
    )
    write_message(folder, message_type, day + INITIAL_AFTER, f"{day:%Y%m%d}", [settlement])
