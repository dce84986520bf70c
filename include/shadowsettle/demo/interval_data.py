"""The demo's interval data: daily 341 and 343 messages, and one customer's smart-meter downloads."""

from collections.abc import Iterator
from datetime import UTC, date, timedelta
from itertools import count, islice
from pathlib import Path

from shadowsettle.demo._clock import DUBLIN
from shadowsettle.demo._messages import element, write_message
from shadowsettle.demo.consumption import Interval, intervals
from shadowsettle.demo.portfolio import (
    EXCHANGED_AT_NOON,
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
UNITS = {"50": "KWT", "51": "KVR", "70": "KWT"}
# A download counts as known from the end of its newest interval. These come in time for the SEM's statements.
DOWNLOADS = ((FIRST_DAY, date(2026, 10, 23)), (date(2026, 10, 24), date(2026, 10, 25)), (date(2026, 10, 26), LAST_DAY))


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
                messages = (_message(site, day) for site in batch)
                write_message(folder, message_type, day + timedelta(days=1), str(part), messages, recipient_id)
    for site in portfolio:
        if site.feed == "download":
            columns = "MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time"
            for first, last in DOWNLOADS:
                write_table(folder / f"HDF_{site.mprn}_{last:%Y%m%d}.csv", columns, _download_rows(site, first, last))


def _message(site: Site, day: date) -> str:
    meters = (
        element("MeterID", *(_channel(site, register, values) for register in site.registers), SerialNumber=serial)
        for serial, values in _by_meter(site, day).items()
    )
    names = {"MPRN": site.mprn, "ReadDate": day, "ReadingReplacementVersionNumber": 1, "AlertFlag": "VV"}
    return element("MPRNLevelInfo", *meters, **names) + "\n"


def _by_meter(site: Site, day: date) -> dict[str, list[Interval]]:
    """The day's intervals by serial number. At an exchange, the old meter has the morning and the new one the rest."""
    exchanged_on = EXCHANGED_AT_NOON.get(site.trade, date.max)
    meters: dict[str, list[Interval]] = {}
    for interval in intervals(site, day):
        is_new = (day, interval.start.hour) >= (exchanged_on, 12)
        meters.setdefault(site.new_serial_number if is_new else site.serial_number, []).append(interval)
    return meters


def _channel(site: Site, register: str, values: list[Interval]) -> str:
    rows = (
        f'<IntervalInfo IntervalValue="{_trimmed(reactive_vars if register == "51" else watts)}" '
        f'IntervalPeriodTimestamp="{start.isoformat()}" IntervalStatusCode="VVAK"/>'
        for start, watts, reactive_vars in values
    )
    return element(
        "ChannelInfo",
        *rows,
        MeteringInterval=site.interval_minutes,
        RegisterTypeCode=register,
        UOM_Code=UNITS[register],
    )


def _download_rows(site: Site, first: date, last: date) -> Iterator[tuple[str, ...]]:
    """A download's rows, newest first. Each is labelled with the local time at which its interval ends."""
    for day in reversed(days(first, last)):
        for start, watts, _ in reversed(intervals(site, day)):
            end = (start.astimezone(UTC) + timedelta(minutes=30)).astimezone(DUBLIN)
            yield site.mprn, site.serial_number, _kilo(watts), "Active Import Interval (kW)", f"{end:%d-%m-%Y %H:%M}"


def _trimmed(value: int) -> str:
    """A value in thousands, as a message writes it: without the trailing zeros that a download keeps."""
    return _kilo(value).rstrip("0").rstrip(".")


def _kilo(value: int) -> str:
    return f"{value // 1000}.{value % 1000:03d}"
