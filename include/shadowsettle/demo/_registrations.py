"""The messages that put the demo's homes in the portfolio and change them. Period meters come with their reads."""

from datetime import date, timedelta
from pathlib import Path

from shadowsettle.demo._messages import element, write_message
from shadowsettle.demo.portfolio import (
    EXCHANGED_AT_NOON,
    NEW_CONNECTIONS,
    NEW_TARIFFS,
    RECIPIENT_ID,
    SUPPLIER_UNIT,
    Portfolio,
    Site,
)

HOME_MIC_KVA = 12
SMART_CHANNELS = (
    element("RegisterChannelInformation", MeteringInterval=30, RegisterTypeCode=70, UOM_Code="KWT"),
    element("RegisterChannelInformation", MeteringInterval=24, RegisterTypeCode=74, UOM_Code="KWH"),
)


def write_registrations(folder: Path, portfolio: Portfolio) -> None:
    """Write each home's registration, its smart meter and its changes, and a few messages that are not used."""
    for site in portfolio:
        if site.is_typed:
            continue
        _write_registration(folder, site)
        if site.metering == "interval":
            _write_smart_meter(folder, site, site.first_supplied_day, site.serial_number)
        if day := EXCHANGED_AT_NOON.get(site.trade):
            _write_smart_meter(folder, site, day, site.new_serial_number, removed=site.serial_number)
        if site.trade in NEW_TARIFFS:
            day, tariff = NEW_TARIFFS[site.trade]
            changed = _characteristics(site, day) | {"DUOS_Group": tariff}
            write_message(folder, "301", day, site.mprn, (), RECIPIENT_ID, **changed)
            write_message(folder, "114", day, site.mprn, _customer(site), MPRN=site.mprn)
        if site.last_supplied_day:
            write_message(folder, "110", site.last_supplied_day - timedelta(days=5), site.mprn, MPRN=site.mprn)


def _write_registration(folder: Path, site: Site) -> None:
    write_message(
        folder,
        "101" if site.trade in NEW_CONNECTIONS else "105",
        site.first_supplied_day,
        site.mprn,
        _customer(site),
        RECIPIENT_ID,
        **_characteristics(site, site.first_supplied_day),
        MPBusinessReference=f"REG{site.number}",
        MeterPointStatusCode="E",
        SupplierMPID=RECIPIENT_ID,
        SupplierUnitID=SUPPLIER_UNIT,
        SSAC="A",
        SettlementClassCode="N" if site.metering == "period" else "P",
        ConnectionSystemCode="DSO_GRID",
    )


def _characteristics(site: Site, day: date) -> dict[str, object]:
    return {
        "MPRN": site.mprn,
        "DUOS_Group": site.tariff,
        "DLF_Code": site.loss_factor_code,
        "MaximumImportCapacity": HOME_MIC_KVA,
        "MeterConfigurationCode": site.configuration,
        "EffectiveFromDate": day,
    }


def _customer(site: Site) -> tuple[str, ...]:
    """Made-up elements for the customer's address and name. Real messages have these, and none is loaded."""
    return (
        element("MeterPointAddress", HouseNo=site.number, Street="MADE-UP STREET", Country="IE"),
        element("CustomerName", LastName=f"Made-up customer {site.number}"),
    )


def _write_smart_meter(folder: Path, site: Site, day: date, new: str, removed: str | None = None) -> None:
    meters = (
        element(name, *SMART_CHANNELS, MeterCategoryCode="RM107", SerialNumber=serial_number)
        for name, serial_number in (("RemovedMeterRegisters", removed), ("NewMeterRegisters", new))
        if serial_number
    )
    write_message(
        folder,
        "331",
        day + timedelta(days=1),
        site.mprn,
        meters,
        MPRN=site.mprn,
        DUOS_Group=site.tariff,
        MeterPointStatusCode="E",
        EffectiveFromDate=day,
        MeterConfigurationCode=site.configuration,
    )
