"""The demo's reads: two months' scheduled reads with their usage factors, then corrections and withdrawals."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from pathlib import Path

from shadowsettle.demo.consumption import read_kwh, usage_factors
from shadowsettle.demo.portfolio import FIRST_DAY, LAST_DAY, MISREAD, RECIPIENT_ID, WITHDRAWN, Portfolio, Site, days

REGISTERS = {"24H": "01", "00D": "02", "00N": "03"}
SEPTEMBER_READING = 18_000
SEPTEMBER, OCTOBER = days(date(2023, 9, 1), date(2023, 9, 30)), days(FIRST_DAY, LAST_DAY)


def write_reads(folder: Path, portfolio: Portfolio) -> None:
    """Write the reads, and the two files that follow them before the second bill is issued."""
    # September's estimated usage factors are all that the market has when it first settles October.
    _write(folder, "300", FIRST_DAY, (_read(site, SEPTEMBER) for site in portfolio if site.metering == "period"))
    first_sent = (site.misread if site.trade == MISREAD else site for site in portfolio if site.metering == "period")
    _write(folder, "300", date(2023, 11, 1), (_read(site, OCTOBER) for site in first_sent))
    _write(folder, "300", date(2023, 11, 3), (_read(site, OCTOBER) for site in portfolio if site.trade == MISREAD))
    withdrawals = (f"<MPRNLevelInfo {_names(site, OCTOBER)}/>\n" for site in portfolio if site.trade == WITHDRAWN)
    _write(folder, "300W", date(2023, 11, 4), withdrawals)


def _write(folder: Path, message_type: str, sent: date, messages: Iterable[str]) -> None:
    name = f"{message_type}_{RECIPIENT_ID}_{sent:%Y%m%d}"
    with (folder / f"{name}.xml").open("w", encoding="utf-8", newline="") as file:
        file.write(
            '<?xml version="1.0" encoding="UTF-8"?>\n<ieXMLDocument>\n'
            f'<MessageHeader MessageTypeCode="{message_type}" VersionNumber="13.00.00" TxRefNbr="{name}" '
            f'MarketTimestamp="{sent}T06:00:00" SenderID="DSO" RecipientID="{RECIPIENT_ID}"/>\n'
        )
        file.writelines(messages)
        file.write("</ieXMLDocument>\n")


def _names(site: Site, month: list[date]) -> str:
    return f'MPRN="{site.mprn}" NetworksReferenceNumber="N{month[0]:%m}{site.number}" ReadDate="{month[-1]}"'


def _read(site: Site, month: list[date]) -> str:
    return (
        f'<MPRNLevelInfo {_names(site, month)} DUOS_Group="{site.tariff}">\n{"".join(_usage_factors(site, month))}'
        f'<MeterID SerialNumber="{site.serial_number}">\n{"".join(_registers(site, month))}</MeterID>\n'
        "</MPRNLevelInfo>\n"
    )


def _usage_factors(site: Site, month: list[date]) -> Iterator[str]:
    for timeslot, yearly_kwh in usage_factors(site, len(month)).items():
        for kind, start in (("Actual", month[0]), ("Estimated", month[-1] + timedelta(days=1))):
            yield (
                f'<UsageFactors TimeslotCode="{timeslot}" EffectiveFromDate="{start}" '
                f'{kind}UsageFactor="{yearly_kwh}"/>\n'
            )


def _registers(site: Site, month: list[date]) -> Iterator[str]:
    for timeslot, kwh in read_kwh(site).items():
        yield (
            f'<RegisterLevelInfo RegisterTypeCode="{REGISTERS[timeslot]}" TimeslotCode="{timeslot}" UOM_Code="KWH" '
            f'ReadingValue="{SEPTEMBER_READING + (kwh if month == OCTOBER else 0)}" MeterMultiplier="1" '
            f'PreviousReadDate="{month[0] - timedelta(days=1)}" Consumption="{kwh}" ReadTypeCode="A"/>\n'
        )
