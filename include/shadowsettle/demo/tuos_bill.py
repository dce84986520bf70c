"""The demo's ROI TUoS invoice in EirGrid's 48 columns, worked out in exact fractions. Its codes are made up."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from shadowsettle.demo._clock import interval_starts
from shadowsettle.demo.consumption import intervals, usage_factors
from shadowsettle.demo.duos_pricing import rounded
from shadowsettle.demo.load_profiles import day_or_night, share
from shadowsettle.demo.net_demand import LOSS_FACTORS
from shadowsettle.demo.planted import PlantedError
from shadowsettle.demo.portfolio import (
    FIRST_DAY,
    HOMES_FROM,
    LAST_DAY,
    RECIPIENT_ID,
    SUPPLIER_UNIT,
    WITHDRAWN,
    Portfolio,
    Site,
    days,
    write_table,
)
from shadowsettle.demo.rates import TUOS_RATES

INVOICE_NUMBER, INVOICE_DATE = "T-2610", date(2026, 11, 13)
OCTOBER = days(FIRST_DAY, LAST_DAY)
POWER_FACTOR = "0.95"
# The supplier unit's customers without interval meters are billed together, under this account code and meter name.
PROFILED_ACCOUNT = ("NQH1", "NQH DEMAND")
CHARGE_ROW = "CHARGES FOR ACCOUNT IN CHARGING INTERVAL"
COLUMNS = (
    "Inv Number,Inv Name,Inv Category,Inv Type,Inv Start Date,Inv End Date,Inv Status,Inv Date,Inv Due Date,"
    "Customerid,Customer Code,Customer Name,Accountid,Account Type,Account Code,Account Name,Vmeterid,Vmeter Name,"
    "Bill Name,Bill Contact,Bill Address1,Bill Address2,Bill City,Bill Region,Bill Country,Bill Postal Code,"
    "Inv Det Start Date,Inv Det End Date,Inv Det Category,Inv Det Type,Inv Det Code,Inv Det Name,Inv Det Value,"
    "Inv Det UOM,MULTI_CIP_FLAG,Inv_Det_Value_Charges,Inv_Det_Type_Sort,Inv Det Category2,Eir Rpt Inv Det Id,"
    "Inv Det Seq,Bill_Date,CIP Date,Inv_Number_Released,Inv_Date_Released,Inv Det Note,Inv_Det_Note_Sort,DLAFG,DG"
)


@dataclass(frozen=True)
class _Charge:
    code: str
    quantity: Fraction
    added_in_error: Decimal = Decimal(0)

    @property
    def rate(self) -> Decimal:
        return Decimal(TUOS_RATES[self.code][1])

    @property
    def amount(self) -> Decimal:
        return rounded(self.quantity * Fraction(self.rate)) + self.added_in_error


def write_tuos_bill(folder: Path, portfolio: Portfolio) -> list[PlantedError]:
    """Write the invoice and the tables that map its codes, and return what is planted in it."""
    _write_mappings(folder)
    rows: list[list[object]] = []
    planted = []
    for site in portfolio:
        if site.tuos_tariff is None:
            continue
        for owed in _charges(site):
            billed, cause = _as_billed(site, owed)
            rows += _rows(billed, site.tuos_tariff, site.number, f"A{site.number}", site.mprn)
            if cause:
                place = (INVOICE_NUMBER, len(rows) + 1, site.mprn, owed.code)
                planted.append(PlantedError(*place, None, cause, billed.amount - owed.amount))
    rows += _rows(_Charge("TRANSFER", _profiled_mwh(portfolio)), "DTS-D2", 0, *PROFILED_ACCOUNT)
    write_table(folder / f"tuos_{INVOICE_NUMBER}.csv", COLUMNS, rows)
    return planted


def _write_mappings(folder: Path) -> None:
    write_table(
        folder / "tuos_charges.csv",
        "scheme,charge,determinant,parameter",
        [
            ("ROI_TUOS", "TRANSFER", "loss_adjusted_energy", None),
            ("ROI_TUOS", "CAPACITY", "charging_capacity", POWER_FACTOR),
            ("ROI_TUOS", "UNAUTH", "unauthorised_energy", POWER_FACTOR),
        ],
    )
    write_table(
        folder / "tuos_determinants.csv",
        "charge,quantity_code,rate_code",
        ((code, f"Q_{code}", f"R_{code}") for code in TUOS_RATES),
    )
    write_table(
        folder / "tuos_supplier_units.csv",
        "account_code,vmeter_name,supplier_unit",
        [(*PROFILED_ACCOUNT, SUPPLIER_UNIT)],
    )


def _as_billed(site: Site, owed: _Charge) -> tuple[_Charge, str | None]:
    """The charge as the invoice has it, and the cause if that is wrong."""
    if (site.trade, owed.code) == ("Dairy", "TRANSFER"):
        return replace(owed, added_in_error=Decimal(2700)), "arithmetic"
    if (site.trade, owed.code) == ("Cold store", "CAPACITY"):
        return next(each for each in _charges(replace(site, mic_kva=3000)) if each.code == owed.code), "quantity"
    return owed, None


def _charges(site: Site) -> Iterator[_Charge]:
    values = [interval for day in OCTOBER for interval in intervals(site, day)]
    hours = Fraction(site.interval_minutes, 60)
    megawatts = [Fraction(interval.watts, 10**6) for interval in values]
    losses = (Fraction(LOSS_FACTORS[site.loss_factor_code, day_or_night(interval.start)]) for interval in values)
    limit = (site.mic_kva or 0) * Fraction(POWER_FACTOR) / 1000
    yield _Charge("TRANSFER", hours * sum(mw * loss for mw, loss in zip(megawatts, losses, strict=True)))
    yield _Charge("CAPACITY", min(limit, max(limit * Fraction(4, 5), limit - 4, *megawatts)))
    yield _Charge("UNAUTH", hours * sum(mw - limit for mw in megawatts if mw > limit))


def _profiled_mwh(portfolio: Portfolio) -> Fraction:
    """The profiled MWh, from October's usage factors, or from September's estimate where the read was withdrawn."""
    yearly_kwh: dict[tuple[str, str, str, date], int] = {}
    for site in portfolio:
        if site.load_profile:
            read = (30, HOMES_FROM) if site.trade == WITHDRAWN else (len(site.days_supplied), FIRST_DAY)
            for timeslot, kwh in usage_factors(site, *read).items():
                key = (site.load_profile, timeslot, site.loss_factor_code, site.days_supplied[-1])
                yearly_kwh[key] = yearly_kwh.get(key, 0) + kwh
    return Fraction(1, 1000) * sum(
        kwh * share(profile, timeslot, start) * Fraction(LOSS_FACTORS[code, day_or_night(start)])
        for (profile, timeslot, code, last_day), kwh in yearly_kwh.items()
        for day in days(FIRST_DAY, last_day)
        for start in interval_starts(day, 15)
    )


def _rows(charge: _Charge, tariff: str, account_id: int, account_code: str, meter_name: str) -> list[list[object]]:
    """A charge takes three rows: its quantity, its rate, and last its amount."""
    first, last, issued = (f"{day:%d-%b-%Y}" for day in (FIRST_DAY, LAST_DAY, INVOICE_DATE))
    cells: dict[str, object] = {
        "Inv Number": INVOICE_NUMBER,
        "Inv Category": "Standard",
        "Inv Start Date": first,
        "Inv End Date": last,
        "Inv Date": issued,
        "Customer Code": RECIPIENT_ID,
        "Accountid": 100 + account_id,
        "Account Type": tariff,
        "Account Code": account_code,
        "Vmeterid": 500 + account_id,
        "Vmeter Name": meter_name,
        "Inv Det Start Date": first,
        "Inv Det End Date": last,
        "Bill_Date": f"{FIRST_DAY:%d/%m/%Y}",
    }
    details = (
        ("CHARGING PARAMETERS", f"Q_{charge.code}", f"{rounded(charge.quantity, 6):f}"),
        ("RATES", f"R_{charge.code}", charge.rate),
        (CHARGE_ROW, charge.code, charge.amount),
    )
    rows = (
        cells | {"Inv Det Type": kind, "Inv Det Code": code, "Inv Det Value": value} for kind, code, value in details
    )
    return [[row.get(column) for column in COLUMNS.split(",")] for row in rows]
