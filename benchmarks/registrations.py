"""Times registrations, one small file each, from files to meter_points. Then one more, against one late read."""

import argparse
import statistics
from datetime import date, timedelta
from pathlib import Path

import messages
from harness import Home, at_most, fresh_home, report, write
from smart_meters import UNITS, loss_code, mprn, serial_number, unit

FIRST_DAY = date(2025, 1, 1)
START_DAYS = 365
TARGET_SIZE, TARGET_SECONDS = 100_000, 240
TURNS = 7
READ_DAYS, READ_KWH = 60, 700

REGISTRATION = (
    '<MIM105_ChangeofSupplierConfirmation MPRN="{mprn}" MPBusinessReference="REG{number}" MeterPointStatusCode="E"'
    ' SupplierMPID="S90" SupplierUnitID="{unit}" SSAC="A" SettlementClassCode="N" ConnectionSystemCode="DSO_GRID"'
    ' DUOS_Group="DG1" MaximumImportCapacity="12" MeterConfigurationCode="MCC01" DLF_Code="{loss_code}"'
    ' EffectiveFromDate="{day}" COT_LE_Flag="false" ReadFrequencyCode="B" ReadCycle="12"'
    ' RegistrationReceiptDate="{day}" DUoSBillingFrequencyCode="B" DuosBillingCycle="12"'
    ' CommsTechnicallyFeasible="04" CurrentChargeableServiceCapacity="12" SupplierMPIDOld="S01">'
    '<MeterPointAddress HouseNo="{number}" Street="MADE-UP STREET" City="MADE-UP TOWN" Country="IE"/>'
    '<CustomerName LastName="Made-up customer {number}" FirstName="A"/>'
    '<CustomerContactDetails Email="{number}@example.test"><PhoneOne Number="000{number:07}"/></CustomerContactDetails>'
    '<NotificationAddress HouseNo="{number}" Street="MADE-UP STREET" City="MADE-UP TOWN" Country="IE"/>'
    '<CustomerServiceSpecialNeeds CustomerServiceDetailsCode="0001"/>'
    '<MIM105_SmartDataServices SmartDataServicesCode="02"/>'
    "</MIM105_ChangeofSupplierConfirmation>"
)
OPENING_READ = (
    '<MIM320_ValidatedCoSReading MPRN="{mprn}" NetworksReferenceNumber="O{mprn}" LoadProfileCode="01" DUOS_Group="DG1"'
    ' MeterPointStatusCode="E" ReadDate="{day}" MeterConfigurationCode="MCC01">'
    '<MeterID MeterCategoryCode="RM106" SerialNumber="{serial}"><RegisterLevelInfo MeterRegisterSequence="001"'
    ' TimeslotCode="24H" UOM_Code="KWH" MeterMultiplier="1" ReadingValue="21000" ReadTypeCode="A"'
    ' RegisterTypeCode="01"/></MeterID></MIM320_ValidatedCoSReading>'
)
# Each meter point adds the days from FIRST_DAY to its start, and one, so the sum checks the count and the dates.
STARTS = f"select sum(valid_from - date '{FIRST_DAY}' + 1) from marts.meter_points where duos_tariff = 'DG1'"
LIVE_KWH = "select coalesce(sum(consumption), 0)::bigint from marts.meter_reads where status = 'live'"


def start(number: int) -> date:
    return FIRST_DAY + timedelta(number % START_DAYS)


def write_message(folder: Path, message_type: int, number: int, sent: date, body: str) -> Path:
    path = folder / f"{message_type}_{number:07}.xml"
    path.write_text(messages.document(message_type, sent, path.stem, body))
    return path


def write_registration(folder: Path, number: int) -> Path:
    day = start(number)
    body = REGISTRATION.format(
        mprn=mprn(number), number=number, unit=unit(number), loss_code=loss_code(number), day=day
    )
    return write_message(folder, 105, number, day, body)


def write_opening_read(folder: Path, number: int) -> Path:
    body = OPENING_READ.format(mprn=mprn(number), serial=serial_number(number), day=start(number))
    return write_message(folder, 320, number, start(number) + timedelta(1), body)


def write_late_read(folder: Path, number: int) -> Path:
    day = start(number) + timedelta(READ_DAYS)
    body = messages.read(mprn(number), serial_number(number), start(number), day, READ_KWH)
    return write_message(folder, 300, number, day + timedelta(30), body)


def write_tables(folder: Path) -> None:
    write(folder / "recipients.csv", "recipient_id,participant,jurisdiction", ["S90,PT_400900,ROI"])
    write(folder / "units.csv", "supplier_unit,participant,jurisdiction", (f"{name},PT_400900,ROI" for name in UNITS))


def check_meter_points(home: Home, size: int) -> None:
    found, expected = home.count(STARTS), sum(number % START_DAYS + 1 for number in range(size))
    if found != expected:
        raise SystemExit(f"The meter points' start days add up to {found:,}, and should to {expected:,}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("size", type=int, nargs="?", default=TARGET_SIZE, help="registrations (default: %(default)s)")
    size = parser.parse_args().size
    if size < TURNS:
        parser.error(f"The size must be {TURNS} or more.")
    with fresh_home() as home:
        (folder := home.scratch / "files").mkdir()
        write_tables(folder)
        for number in range(size):
            write_registration(folder, number)
        load, build = home.run("load", folder), home.run("run")
        check_meter_points(home, size)

        # A read counts only once its meter is known. The two kinds then take turns, to share any drift in speed.
        home.run("run", *(write_opening_read(home.scratch, number) for number in range(TURNS)))
        registrations, reads = [], []
        for turn in range(TURNS):
            registrations.append(home.run("run", write_registration(home.scratch, size + turn)))
            reads.append(home.run("run", write_late_read(home.scratch, turn)))
        check_meter_points(home, size + TURNS)
        if (kwh := home.count(LIVE_KWH)) != TURNS * READ_KWH:
            raise SystemExit(f"The late reads come to {kwh:,} kWh, and should to {TURNS * READ_KWH:,}.")

        one_more, late_read = statistics.median(registrations), statistics.median(reads)
        report(
            {
                "registrations": f"{size:,}",
                "load": f"{load:.1f} s",
                "first build": f"{build:.1f} s",
                "files to meter_points": at_most(load + build, TARGET_SECONDS, "s"),
                "one more registration": f"{one_more:.1f} s",
                "one late read": f"{late_read:.1f} s",
                "registration against read": at_most(one_more / late_read, 1, "times"),
            }
        )


if __name__ == "__main__":
    main()
