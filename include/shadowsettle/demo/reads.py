"""The demo's reads, one to a file: opening reads, two months' reads with their usage factors, and corrections."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from pathlib import Path

from shadowsettle.demo._messages import element, write_message
from shadowsettle.demo.consumption import read_kwh, usage_factors
from shadowsettle.demo.portfolio import (
    _OVERSTATED_KWH,
    EXCHANGED_AT_READ,
    FIRST_DAY,
    HOMES_FROM,
    LAST_DAY,
    MISREAD,
    RECIPIENT_ID,
    WITHDRAWN,
    Portfolio,
    Site,
    days,
)

REGISTERS = {"24H": "01", "00D": "02", "00N": "03"}
OPENING_READING = 18_000
SEPTEMBER, OCTOBER = days(HOMES_FROM, FIRST_DAY - timedelta(days=1)), days(FIRST_DAY, LAST_DAY)
CORRECTED_ON, WITHDRAWN_ON = date(2026, 11, 3), date(2026, 11, 4)


def write_reads(folder: Path, portfolio: Portfolio) -> None:
    """Write the reads, and the correction and withdrawal that follow them before the second bill is issued."""
    for site in portfolio:
        if site.metering != "period":
            continue
        _write_opening_read(folder, site)
        _write_september(folder, site)
        _write_october(folder, site.misread if site.trade == MISREAD else site)
        if site.trade == MISREAD:
            _write_october(folder, site, CORRECTED_ON)
        if site.trade == WITHDRAWN:
            write_message(folder, "300W", WITHDRAWN_ON, site.mprn, (), RECIPIENT_ID, **_names(site, LAST_DAY))


def _write_opening_read(folder: Path, site: Site) -> None:
    """Write a 320, which gives the home the meter and load profile that its registration does not state."""
    factors = usage_factors(site, len(SEPTEMBER), HOMES_FROM)
    meter = _meter("MeterID", site.serial_number, dict.fromkeys(factors, OPENING_READING))
    _write(folder, "320", site, HOMES_FROM, [*_factors("Estimated", factors, HOMES_FROM), meter])


def _write_september(folder: Path, site: Site) -> None:
    """Write September's read, whose estimated usage factors are all that the market has to settle October at first."""
    kwh = read_kwh(site)
    readings = {timeslot: OPENING_READING + advance for timeslot, advance in kwh.items()}
    if site.trade == EXCHANGED_AT_READ:
        message_type = "332"
        meters = [
            _meter("RemovedMeterRegisters", site.serial_number, readings, kwh, HOMES_FROM),
            _meter("NewMeterRegisters", site.new_serial_number, dict.fromkeys(kwh, 0)),
        ]
    else:
        message_type, meters = "300", [_meter("MeterID", site.serial_number, readings, kwh, HOMES_FROM)]
    _write(folder, message_type, site, SEPTEMBER[-1], [*_usage_factors(site, SEPTEMBER), *meters])


def _write_october(folder: Path, site: Site, sent: date | None = None) -> None:
    """Write October's read. For a home that leaves it is a closing read, a 310, which also ends its supply."""
    kwh, period = read_kwh(site), site.days_supplied
    if site.trade == EXCHANGED_AT_READ:
        serial_number, readings = site.new_serial_number, kwh
    else:
        serial_number = site.serial_number
        start = OPENING_READING - _OVERSTATED_KWH.get(site.trade, 0)
        readings = {timeslot: start + 2 * advance for timeslot, advance in kwh.items()}
    meter = _meter("MeterID", serial_number, readings, kwh, SEPTEMBER[-1])
    _write(
        folder,
        "310" if site.last_supplied_day else "300",
        site,
        period[-1],
        [*_usage_factors(site, period), meter],
        sent,
    )


def _write(
    folder: Path, message_type: str, site: Site, day: date, children: Iterable[str], sent: date | None = None
) -> None:
    write_message(
        folder,
        message_type,
        sent or day + timedelta(days=1),
        site.mprn,
        children,
        RECIPIENT_ID,
        **_names(site, day, "EffectiveFromDate" if message_type == "332" else "ReadDate"),
        LoadProfileCode=site.load_profile,
        DUOS_Group=site.tariff,
        MeterPointStatusCode="E",
        MeterConfigurationCode=site.configuration,
    )


def _names(site: Site, day: date, date_name: str = "ReadDate") -> dict[str, object]:
    return {"MPRN": site.mprn, "NetworksReferenceNumber": f"N{day:%m%d}{site.number}", date_name: day}


def _usage_factors(site: Site, period: list[date]) -> Iterator[str]:
    factors = usage_factors(site, len(period), period[0])
    yield from _factors("Actual", factors, period[0])
    yield from _factors("Estimated", factors, period[-1] + timedelta(days=1))


def _factors(kind: str, factors: dict[str, int], start: date) -> Iterator[str]:
    for timeslot, yearly_kwh in factors.items():
        factor = {f"{kind}UsageFactor": f"{yearly_kwh:.8f}"}
        yield element("UsageFactors", TimeslotCode=timeslot, EffectiveFromDate=start, **factor)


def _meter(
    name: str,
    serial_number: str,
    readings: dict[str, int],
    kwh: dict[str, int] | None = None,
    previous_read: date | None = None,
) -> str:
    """Give a meter's XML. Its first readings have no consumption, and no previous read."""
    registers = (
        element(
            "RegisterLevelInfo",
            MeterRegisterSequence=f"{sequence:03d}",
            TimeslotCode=timeslot,
            UOM_Code="KWH",
            MeterMultiplier=1,
            ReadingValue=reading,
            ReadReasonCode=26,
            ReadTypeCode="A",
            RegisterTypeCode=REGISTERS[timeslot],
            PreviousReadDate=previous_read,
            Consumption=kwh[timeslot] if kwh else None,
            PreDecimalDetails="05",
        )
        for sequence, (timeslot, reading) in enumerate(readings.items(), start=1)
    )
    return element(name, *registers, MeterCategoryCode="RM106", SerialNumber=serial_number)
