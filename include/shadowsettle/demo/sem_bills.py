"""The demo's wholesale bills: made-up prices and positions, the market's determinants, statements and invoice."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from shadowsettle.demo._clock import interval_starts
from shadowsettle.demo.aggregates import SETTLED_DAYS
from shadowsettle.demo.duos_pricing import rounded
from shadowsettle.demo.load_profiles import HOME_SHAPE
from shadowsettle.demo.net_demand import net_demand_mwh
from shadowsettle.demo.portfolio import PARTICIPANT, SUPPLIER_UNIT, Portfolio, write_table
from shadowsettle.demo.rates import IMPERFECTIONS_RATE

INVOICE_NUMBER = "SEM-2026-43"
COMPONENTS = ("CIMB", "CIMP")
# Each statement counts one half-hour's volume twice. The initial one puts the indicative one's mistake right.
OVERBILLED = {"indicative": (date(2026, 10, 23), 20), "initial": (date(2026, 10, 25), 36)}


@dataclass(frozen=True)
class HalfHour:
    """A half-hour's true net demand, and what prices it."""

    start: datetime
    period: int
    mwh: Fraction

    @property
    def imbalance_price(self) -> Decimal:
        return Decimal(6000 + 210 * HOME_SHAPE[self.start.hour] + 37 * self.period + self.start.day).scaleb(-2)

    @property
    def position_mwh(self) -> Decimal:
        return rounded(self.mwh * Fraction(4, 5), 1)

    def billed_mwh(self, statement: str) -> Decimal:
        return rounded(self.mwh, 3) * (2 if (self.start.date(), self.period) == OVERBILLED[statement] else 1)

    def amount(self, component: str, mwh: Fraction | Decimal) -> Decimal:
        if component == "CIMB":
            return rounded((Fraction(mwh) - Fraction(self.position_mwh)) * Fraction(self.imbalance_price))
        return rounded(Fraction(mwh) * Fraction(IMPERFECTIONS_RATE))

    def billed_amount(self, statement: str, component: str) -> Decimal:
        return self.amount(component, self.billed_mwh(statement))


def half_hours(portfolio: Portfolio) -> Iterator[HalfHour]:
    """Every half-hour that the market has billed."""
    for day in SETTLED_DAYS:
        volumes = zip(interval_starts(day, 30), net_demand_mwh(portfolio, day), strict=True)
        for period, (start, mwh) in enumerate(volumes, start=1):
            yield HalfHour(start, period, mwh)


def write_sem_bills(folder: Path, portfolio: Portfolio) -> None:
    """Write the five SEM tables."""
    billed = {half_hour.start.isoformat(): half_hour for half_hour in half_hours(portfolio)}
    write_table(
        folder / "made_up_sem_prices.csv",
        "component,jurisdiction,interval_start,price",
        (("CIMB", "ROI", start, half_hour.imbalance_price) for start, half_hour in billed.items()),
    )
    write_table(
        folder / "sem_positions.csv",
        "supplier_unit,interval_start,position_mwh",
        ((SUPPLIER_UNIT, start, half_hour.position_mwh) for start, half_hour in billed.items()),
    )
    write_table(
        folder / "sem_determinants.csv",
        "supplier_unit,statement,interval_start,net_demand_mwh",
        (
            (SUPPLIER_UNIT, statement, start, half_hour.billed_mwh(statement))
            for statement in OVERBILLED
            for start, half_hour in billed.items()
        ),
    )
    write_table(
        folder / "sem_statements.csv",
        "supplier_unit,statement,component,interval_start,amount",
        (
            (SUPPLIER_UNIT, statement, component, start, half_hour.billed_amount(statement, component))
            for statement in OVERBILLED
            for component in COMPONENTS
            for start, half_hour in billed.items()
        ),
    )
    dates = (SETTLED_DAYS[0], SETTLED_DAYS[-1], SETTLED_DAYS[-1] + timedelta(days=9))
    totals = {
        component: sum(half_hour.billed_amount("initial", component) for half_hour in billed.values())
        for component in COMPONENTS
    }
    write_table(
        folder / "sem_invoices.csv",
        "invoice_number,participant,statement,component,period_start,period_end,published_on,amount",
        ((INVOICE_NUMBER, PARTICIPANT, "initial", component, *dates, total) for component, total in totals.items()),
    )
