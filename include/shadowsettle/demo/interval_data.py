"""The demo's interval data: daily 341 and 343 messages, and one customer's smart-meter downloads."""

from collections.abc import Iterator
from datetime import UTC, date, timedelta
from itertools import count, islice
from pathlib import Path

from shadowsettle.demo.consumption import DUBLIN, intervals
from shadowsettle.demo.portfolio import (
    FIRST_DAY,
    LAST_DAY,
    NI_RECIPIENT_ID,
    RECIPIENT_ID,
    Portfolio,
    Site,
    days,
    write_table,
)

SITES_PER_FILE = 1000
UNITS = {"50": "KWT", "51": "KVR"}
# A download counts as known from the end of its newest interval. These come in time for the SEM's statements.
DOWNLOADS = ((FIRST_DAY, date(2023, 10, 23)), (date(2023, 10, 24), date(2023, 10, 25)), (date(2023, 10, 26), LAST_DAY))


def write_interval_data(folder: Path, portfolio: Portfolio) -> None:
    """Write every day's messages, and the downloads."""
    feeds = (
        ("341", RECIPIENT_ID, portfolio),
        ("343", RECIPIENT_ID, portfolio),
        ("341", NI_RECIPIENT_ID, portfolio.northern_sites),
    )
    for day in days(FIRST_DAY, LAST_DAY):
        for message_type, recipient_id, candidates in feeds:
            sites = (site for site in candidates if site.feed == message_type and site.has_data(day))
            for part in count(1):
                if not (batch := list(islice(sites, SITES_PER_FILE))):
                    break
                name = f"{message_type}_{recipient_id}_{day:%Y%m%d}_{part}"
                with (folder / f"{name}.xml").open("w", encoding="utf-8", newline="") as file:
                    file.writelines(_document(name, message_type, recipient_id, day, batch))
    for site in portfolio:
        if site.feed == "download":
            columns = "MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time"
            for first, last in DOWNLOADS:
                write_table(folder / f"HDF_{site.mprn}_{last:%Y%m%d}.csv", columns, _download_rows(site, first, last))


def _document(reference: str, message_type: str, recipient_id: str, day: date, sites: list[Site]) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<ieXMLDocument>\n'
    yield (
        f'<MessageHeader MessageTypeCode="{message_type}" VersionNumber="13.00.00" TxRefNbr="{reference}" '
        f'MarketTimestamp="{day + timedelta(days=1)}T06:00:00" SenderID="DSO" RecipientID="{recipient_id}"/>\n'
    )
    for site in sites:
        yield from _message(site, day)
    channel_count = sum(len(site.registers) for site in sites)
    yield f'<MessageTrailer MPRNCount="{len(sites)}" ChannelCount="{channel_count}"/>\n</ieXMLDocument>\n'


def _message(site: Site, day: date) -> Iterator[str]:
    yield f'<MPRNLevelInfo MPRN="{site.mprn}" ReadDate="{day}" VersionNumber="1">\n'
    yield f'<MeterID SerialNumber="{site.serial_number}">\n'
    values = intervals(site, day)
    for register in site.registers:
        yield (
            f'<ChannelInfo RegisterTypeCode="{register}" UOM_Code="{UNITS[register]}" '
            f'MeteringInterval="{site.interval_minutes}">\n'
        )
        for start, watts, reactive_vars in values:
            yield (
                f'<IntervalInfo IntervalPeriodTimestamp="{start.isoformat()}" '
                f'IntervalValue="{_kilo(watts if register == "50" else reactive_vars)}" IntervalStatusCode="VVAK"/>\n'
            )
        yield "</ChannelInfo>\n"
    yield "</MeterID>\n</MPRNLevelInfo>\n"


def _download_rows(site: Site, first: date, last: date) -> Iterator[tuple[str, ...]]:
    """Newest first, each labelled with the local time at which it ends."""
    for day in reversed(days(first, last)):
        for start, watts, _ in reversed(intervals(site, day)):
            end = (start.astimezone(UTC) + timedelta(minutes=30)).astimezone(DUBLIN)
            yield site.mprn, site.serial_number, _kilo(watts), "Active Import Interval (kW)", f"{end:%d-%m-%Y %H:%M}"


def _kilo(value: int) -> str:
    return f"{value // 1000}.{value % 1000:03d}"
