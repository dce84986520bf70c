"""The demo's NI DUoS and NI TUoS backing sheets, worked out in exact fractions."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from shadowsettle.demo.consumption import intervals
from shadowsettle.demo.duos_pricing import rounded
from shadowsettle.demo.load_profiles import day_or_night
from shadowsettle.demo.planted import PlantedError
from shadowsettle.demo.portfolio import LAST_DAY, NI_RECIPIENT_ID, NI_SUPPLIED_FROM, Portfolio, Site, days, write_table
from shadowsettle.demo.rates import NI_RATES

NI_DAYS = days(NI_SUPPLIED_FROM, LAST_DAY)
UK_VAT_RATE = Decimal("0.2")
SHEETS = {"NI_DUOS": ("ND-2610", "NIE T&D"), "NI_TUOS": ("NT-2610", "SONI")}
DETERMINANTS = {"CONS": "energy", "STAND": "days"}


@dataclass(frozen=True)
class _Detail:
    record_type: str
    timeslot: str
    units: Decimal
    rate: Decimal
    added_in_error: Decimal = Decimal(0)
    cause: str | None = None

    @property
    def amount(self) -> Decimal:
        return rounded(Fraction(self.units) * Fraction(self.rate)) + self.added_in_error


def northern_kwh(site: Site, timeslot: str = "24H") -> Fraction:
    """What the site has drawn in the timeslot since it joined."""
    values = (interval for day in NI_DAYS for interval in intervals(site, day))
    watts = sum(interval.watts for interval in values if timeslot in ("24H", day_or_night(interval.start)))
    return Fraction(watts * site.interval_minutes, 60 * 1000)


def write_northern_bills(folder: Path, portfolio: Portfolio) -> list[PlantedError]:
    """Write both sheets and their charges, and return what is planted in them."""
    charges = dict.fromkeys((scheme, charge, DETERMINANTS[charge]) for scheme, charge, _ in NI_RATES)
    write_table(folder / "ni_charges.csv", "scheme,charge,determinant", charges)
    return [error for scheme in SHEETS for error in _write_sheet(folder, scheme, portfolio)]


def _write_sheet(folder: Path, scheme: str, portfolio: Portfolio) -> list[PlantedError]:
    invoice_number, sender = SHEETS[scheme]
    details = [(site, *pair) for site in portfolio.northern_sites for pair in _billed_and_owed(scheme, site)]
    consumption, standing = (
        sum(billed.amount for _, billed, _ in details if billed.record_type == kind) for kind in ("CONS", "STAND")
    )
    kwh = sum(billed.units for _, billed, _ in details if billed.record_type == "CONS")
    write_table(
        folder / f"{scheme.lower()}_{invoice_number}.csv",
        f"H,{invoice_number},{sender},{NI_RECIPIENT_ID},20261109101500,20261123,{consumption},0,0,{standing},0,0,0,{kwh}",
        [*(_row(site, billed) for site, billed, _ in details), ("F", len(details))],
    )
    return [
        PlantedError(
            invoice_number,
            line_number,
            site.mprn,
            "vat" if billed.record_type == "VAT" else billed.record_type,
            billed.timeslot or None,
            billed.cause,
            billed.amount - owed.amount,
            currency="GBP",
        )
        for line_number, (site, billed, owed) in enumerate(details, start=2)
        if billed.cause
    ]


def _billed_and_owed(scheme: str, site: Site) -> Iterator[tuple[_Detail, _Detail]]:
    owed = [
        _Detail(charge, slot, rounded(northern_kwh(site, slot), 3) if slot else Decimal(len(NI_DAYS)), Decimal(rate))
        for (rate_scheme, charge, slot), (_, rate) in NI_RATES.items()
        if rate_scheme == scheme
    ]
    billed = [_as_billed(scheme, site, detail) for detail in owed]
    yield from zip(billed, owed, strict=True)
    billed_vat, owed_vat = (
        _Detail("VAT", "", sum((detail.amount for detail in side), Decimal(0)), UK_VAT_RATE) for side in (billed, owed)
    )
    yield billed_vat if billed_vat == owed_vat else replace(billed_vat, cause="quantity"), owed_vat


def _as_billed(scheme: str, site: Site, owed: _Detail) -> _Detail:
    if (scheme, site.trade, owed.timeslot) == ("NI_DUOS", "Creamery", "00N"):
        return replace(owed, rate=Decimal(NI_RATES[scheme, "CONS", "00D"][1]), cause="rate")
    if (scheme, site.trade) == ("NI_TUOS", "Boatyard"):
        return replace(owed, added_in_error=Decimal(-90), cause="arithmetic")
    return owed


def _row(site: Site, detail: _Detail) -> tuple[object, ...]:
    period = (f"{NI_SUPPLIED_FROM:%Y%m%d}", f"{LAST_DAY:%Y%m%d}")
    measure = ("KWH" if detail.timeslot else "", detail.timeslot, "", "", "", "", detail.units, "")
    return (detail.record_type, site.mprn, "", *period, *measure, site.tariff, detail.rate, detail.amount, "", "")
