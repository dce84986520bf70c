"""The demo's reads: the month's scheduled reads with their usage factors, then corrections and withdrawals."""

from collections.abc import Iterable, Iterator
from datetime import timedelta
from pathlib import Path

from shadowsettle.demo.consumption import read_kwh
from shadowsettle.demo.portfolio import FIRST_DAY, LAST_DAY, MISREAD, RECIPIENT_ID, WITHDRAWN, Portfolio, Site, days

REGISTERS = {"24H": "01", "00D": "02", "00N": "03"}
PREVIOUS_READING = 18_000


def write_reads(folder: Path, portfolio: Portfolio) -> None:
    """Write the reads, and the two files that follow them before the second bill is issued."""
    first_sent = (site.misread if site.trade == MISREAD else site for site in portfolio if site.metering == "period")
    _write(folder, "300", 1, map(_read, first_sent))
    _write(folder, "300", 3, (_read(site) for site in portfolio if site.trade == MISREAD))
    _write(folder, "300W", 4, (f"<MPRNLevelInfo {_names(site)}/>\n" for site in portfolio if site.trade == WITHDRAWN))


def _write(folder: Path, message_type: str, days_later: int, messages: Iterable[str]) -> None:
    sent = LAST_DAY + timedelta(days=days_later)
    name = f"{message_type}_{RECIPIENT_ID}_{sent:%Y%m%d}"
    with (folder / f"{name}.xml").open("w", encoding="utf-8", newline="") as file:
        file.write(
            '<?xml version="1.0" encoding="UTF-8"?>\n<ieXMLDocument>\n'
            f'<MessageHeader MessageTypeCode="{message_type}" VersionNumber="13.00.00" TxRefNbr="{name}" '
            f'MarketTimestamp="{sent}T06:00:00" SenderID="DSO" RecipientID="{RECIPIENT_ID}"/>\n'
        )
        file.writelines(messages)
        file.write("</ieXMLDocument>\n")


def _names(site: Site) -> str:
    return f'MPRN="{site.mprn}" NetworksReferenceNumber="N{site.number}" ReadDate="{LAST_DAY}"'


def _read(site: Site) -> str:
    return (
        f'<MPRNLevelInfo {_names(site)} DUOS_Group="{site.tariff}">\n{"".join(_usage_factors(site))}'
        f'<MeterID SerialNumber="{site.serial_number}">\n{"".join(_registers(site))}</MeterID>\n</MPRNLevelInfo>\n'
    )


def _usage_factors(site: Site) -> Iterator[str]:
    for timeslot, kwh in read_kwh(site).items():
        yearly_kwh = kwh * 365 // len(days(FIRST_DAY, LAST_DAY))
        for kind, start in (("Actual", FIRST_DAY), ("Estimated", LAST_DAY + timedelta(days=1))):
            yield (
                f'<UsageFactors TimeslotCode="{timeslot}" EffectiveFromDate="{start}" '
                f'{kind}UsageFactor="{yearly_kwh}"/>\n'
            )


def _registers(site: Site) -> Iterator[str]:
    for timeslot, kwh in read_kwh(site).items():
        yield (
            f'<RegisterLevelInfo RegisterTypeCode="{REGISTERS[timeslot]}" TimeslotCode="{timeslot}" UOM_Code="KWH" '
            f'ReadingValue="{PREVIOUS_READING + kwh}" MeterMultiplier="1" '
            f'PreviousReadDate="{FIRST_DAY - timedelta(days=1)}" Consumption="{kwh}" ReadTypeCode="A"/>\n'
        )
