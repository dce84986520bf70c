"""A portfolio of smart meters, and their half-hourly messages."""

import random
from datetime import date, datetime, timedelta
from pathlib import Path

from harness import write

from shadowsettle.readers.local_time import IRELAND

UNITS = ("SU_400901", "SU_400902")
LOSS_FACTORS = {"LV": "1.08", "MV": "1.04"}
HALF_HOURS = 48
SHAPES = 1009

HEADER = """<ieXMLDocument><MessageHeader MessageTypeCode="343" VersionNumber="13.00.00" TxRefNbr="{name}"
 MarketTimestamp="{sent}T06:00:00" SenderID="DSO" RecipientID="S90"/>
"""
MESSAGE = """<MPRNLevelInfo MPRN="{mprn}" ReadDate="{day}" VersionNumber="1">
<MeterID SerialNumber="{serial}">
<ChannelInfo RegisterTypeCode="50" UOM_Code="KWT" MeteringInterval="30">
"""
INTERVAL = '<IntervalInfo IntervalPeriodTimestamp="{start}" IntervalValue="{kw}" IntervalStatusCode="VVAK"/>\n'
MESSAGE_END = "</ChannelInfo>\n</MeterID>\n</MPRNLevelInfo>\n"
TRAILER = '<MessageTrailer MPRNCount="{count}" ChannelCount="{count}"/></ieXMLDocument>\n'

_random = random.Random(1)
_WATTS = [[_random.randrange(40, 6000) for _ in range(HALF_HOURS)] for _ in range(SHAPES)]


def mprn(number: int) -> int:
    return 10_000_000_000 + number


def serial_number(number: int) -> int:
    return 30_000_000 + number


def unit(number: int) -> str:
    return UNITS[number % 2]


def loss_code(number: int) -> str:
    return "MV" if number % 7 == 6 else "LV"


def watts(number: int, day: date) -> list[int]:
    return _WATTS[(number + day.toordinal()) % SHAPES]


def write_portfolio(folder: Path, size: int) -> Path:
    folder.mkdir()
    write(folder / "recipients.csv", "recipient_id,participant,jurisdiction", ["S90,PT_400900,ROI"])
    write(folder / "units.csv", "supplier_unit,participant,jurisdiction", (f"{name},PT_400900,ROI" for name in UNITS))
    write(
        folder / "loss_factors.csv",
        "jurisdiction,loss_factor_code,timeslot,factor,valid_from,valid_to",
        (f"ROI,{code},,{factor},2020-01-01," for code, factor in LOSS_FACTORS.items()),
    )
    write(
        folder / "meter_points.csv",
        "mprn,jurisdiction,supplier_unit,status,metering,duos_tariff,loss_factor_code,valid_from,valid_to",
        (f"{mprn(n)},ROI,{unit(n)},active,interval,DG1,{loss_code(n)},2020-01-01," for n in range(size)),
    )
    write(
        folder / "meters.csv",
        "mprn,serial_number,metering,registers,valid_from,valid_to",
        (f"{mprn(n)},{serial_number(n)},interval,50,2020-01-01," for n in range(size)),
    )
    return folder


def write_messages(path: Path, numbers: range, day: date) -> Path:
    """One 343 file, sent the next morning. The day must not be a clock change."""
    midnight = datetime(day.year, day.month, day.day, tzinfo=IRELAND)
    starts = [(midnight + timedelta(minutes=30 * n)).isoformat() for n in range(HALF_HOURS)]
    bodies: dict[int, str] = {}
    with path.open("w") as file:
        file.write(HEADER.format(name=path.stem, sent=day + timedelta(1)))
        for number in numbers:
            if number % SHAPES not in bodies:
                pairs = zip(starts, watts(number, day), strict=True)
                intervals = (INTERVAL.format(start=start, kw=f"{w // 1000}.{w % 1000:03}") for start, w in pairs)
                bodies[number % SHAPES] = "".join(intervals) + MESSAGE_END
            file.write(MESSAGE.format(mprn=mprn(number), serial=serial_number(number), day=day))
            file.write(bodies[number % SHAPES])
        file.write(TRAILER.format(count=len(numbers)))
    return path


def write_day(folder: Path, size: int, day: date, meters_a_file: int = 10_000) -> Path:
    folder.mkdir(exist_ok=True)
    for first in range(0, size, meters_a_file):
        write_messages(folder / f"343_{day}_{first:07}.xml", range(first, min(first + meters_a_file, size)), day)
    return folder
