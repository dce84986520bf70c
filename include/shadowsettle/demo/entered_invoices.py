"""The demo's invoices that come without a backing sheet, with net totals worked out in exact fractions."""

from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from shadowsettle.demo._clock import interval_starts
from shadowsettle.demo.consumption import intervals
from shadowsettle.demo.duos_pricing import rounded
from shadowsettle.demo.load_profiles import day_or_night
from shadowsettle.demo.net_demand import LOSS_FACTORS
from shadowsettle.demo.northern_bills import NI_DAYS, northern_kwh
from shadowsettle.demo.planted import PlantedError
from shadowsettle.demo.portfolio import (
    FIRST_DAY,
    LAST_DAY,
    NI_RECIPIENT_ID,
    NI_SUPPLIED_FROM,
    NI_SUPPLIER_UNIT,
    NI_TARIFF,
    RECIPIENT_ID,
    Portfolio,
    days,
    write_table,
)
from shadowsettle.demo.rates import NI_PSO_RATE, ROI_PSO_RATES, SONI_RATE, SSS_RATES, SSS_TIER_KWH

INVOICE_DATE = date(2026, 11, 13)
CCL_RATE = Fraction("0.00801")  # HMRC's, which ships as a default


def write_entered_invoices(folder: Path, portfolio: Portfolio) -> list[PlantedError]:
    """Write the five invoices and what prices them, and return the one whose total is too high."""
    volumes = dict(_northern_mwh(portfolio))
    write_table(
        folder / "sem_determinants_ni.csv",
        "supplier_unit,statement,interval_start,net_demand_mwh",
        ((NI_SUPPLIER_UNIT, "initial", start, mwh) for start, mwh in volumes.items()),
    )
    write_table(folder / "tariff_groups.csv", "jurisdiction,tariff,tariff_group", [("NI", NI_TARIFF, "business")])

    kwh = [northern_kwh(site) for site in portfolio.northern_sites]
    northern = {
        ("NI_PSO", "NP-2610"): sum(rounded(each * Fraction(NI_PSO_RATE)) for each in kwh),
        ("NI_SSS", "SSS-2610"): sum(map(_sss, kwh)),
        ("NI_CCL", "CCL-2610"): sum(rounded(each * CCL_RATE) for each in kwh),
        ("SONI_SUPPLIER_TUOS", "SONI-2610"): rounded(Fraction(sum(volumes.values())) * Fraction(SONI_RATE)),
    }
    # The PSO invoice charges the business that left for the whole month.
    billed, owed = _roi_pso(portfolio, heeds_leavers=False), _roi_pso(portfolio, heeds_leavers=True)
    write_table(
        folder / "entered_invoices.csv",
        "scheme,invoice_number,recipient_id,invoice_date,period_start,period_end,invoiced_net",
        [
            ("ROI_PSO", "PSO-2610", RECIPIENT_ID, INVOICE_DATE, FIRST_DAY, LAST_DAY, billed),
            *((*key, NI_RECIPIENT_ID, INVOICE_DATE, NI_SUPPLIED_FROM, LAST_DAY, net) for key, net in northern.items()),
        ],
    )
    return [PlantedError("PSO-2610", None, None, None, None, "estimate", billed - owed)]


def _sss(kwh: Fraction) -> Decimal:
    first, rest = map(Fraction, SSS_RATES)
    in_first_tier = min(kwh, Fraction(SSS_TIER_KWH))
    return rounded(in_first_tier * first + (kwh - in_first_tier) * rest)


def _roi_pso(portfolio: Portfolio, *, heeds_leavers: bool) -> Decimal:
    """Work out the Republic's PSO levy. Every business has an MIC of 30 kVA or more, so none pays the small rate."""
    home_months = kva_months = Fraction(0)
    for site in portfolio:
        if site.mic_kva is None:
            home_months += Fraction(len(site.days_supplied), LAST_DAY.day)
        else:
            last_day = (site.last_supplied_day if heeds_leavers else None) or LAST_DAY
            kva_months += site.mic_kva * Fraction(len(days(FIRST_DAY, last_day)), LAST_DAY.day)
    domestic, large = (Fraction(ROI_PSO_RATES[charge][1]) for charge in ("pso_domestic", "pso_large"))
    return rounded(home_months * domestic) + rounded(kva_months * large)


def _northern_mwh(portfolio: Portfolio) -> Iterator[tuple[str, Decimal]]:
    def loss_factor(start: datetime) -> Fraction:
        return Fraction(LOSS_FACTORS["LV", day_or_night(start)])

    for day in NI_DAYS:
        by_site = (intervals(site, day) for site in portfolio.northern_sites)
        for start, *values in zip(interval_starts(day, 30), *by_site, strict=True):
            watts = sum(interval.watts for interval in values)
            yield start.isoformat(), rounded(Fraction(watts, 2 * 10**6) * loss_factor(start), 3)
