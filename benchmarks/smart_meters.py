"""A portfolio of smart meters, and their half-hourly messages."""

import random
import statistics
from collections import Counter
from datetime import date, datetime, timedelta
from decimal import Decimal
from pathlib import Path

import messages
from harness import Home, write

from shadowsettle.readers.values.local_time import IRELAND

UNITS = ("SU_400901", "SU_400902")
LOSS_FACTORS = {"LV": "1.08", "MV": "1.04"}
HALF_HOURS = 48
SHAPES = 1009
LATE_METERS = 100

METER_POINT_HEADER = "mprn,jurisdiction,supplier_unit,status,metering,duos_tariff,loss_factor_code,valid_from,valid_to"
BODY = "MIM343_SMARTMeteringIntervalData"
MESSAGE = (
    '<MPRNLevelInfo MPRN="{mprn}" ReadDate="{day}" ReadingReplacementVersionNumber="1" AlertFlag="VV">'
    '<MeterID MeterCategoryCode="RM107" SerialNumber="{serial}">'
    '<ChannelInfo MeteringInterval="30" RegisterTypeCode="70" UOM_Code="KWT">'
)
INTERVAL = '<IntervalInfo IntervalValue="{kw:g}" IntervalPeriodTimestamp="{start}" IntervalStatusCode="VVAK"/>'
MESSAGE_END = "</ChannelInfo></MeterID></MPRNLevelInfo>"
SETTLEMENT = '<SettlementInfo SettlementDate="{day}" SettlementRunIndicator="20" SupplierUnitID="{unit}">'
AGGREGATE = '<AggregatedInterval IntervalPeriodTimestamp="{start}" LossAdjustedValue="{kwh:.3f}"/>'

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


def meter_point_row(number: int, valid_to: date | None = None) -> str:
    return f"{mprn(number)},ROI,{unit(number)},active,interval,DG1,{loss_code(number)},2020-01-01,{valid_to or ''}"


def half_hour_starts(day: date) -> list[str]:
    """The day must not be a clock change."""
    midnight = datetime(day.year, day.month, day.day, tzinfo=IRELAND)
    return [(midnight + timedelta(minutes=30 * n)).isoformat() for n in range(HALF_HOURS)]


def write_portfolio(folder: Path, size: int) -> Path:
    folder.mkdir()
    write(folder / "recipients.csv", "recipient_id,participant,jurisdiction", ["S90,PT_400900,ROI"])
    write(folder / "units.csv", "supplier_unit,participant,jurisdiction", (f"{name},PT_400900,ROI" for name in UNITS))
    write(
        folder / "loss_factors.csv",
        "jurisdiction,loss_factor_code,timeslot,factor,valid_from,valid_to",
        (f"ROI,{code},,{factor},2020-01-01," for code, factor in LOSS_FACTORS.items()),
    )
    write(folder / "meter_points.csv", METER_POINT_HEADER, map(meter_point_row, range(size)))
    write(
        folder / "meters.csv",
        "mprn,serial_number,metering,registers,valid_from,valid_to",
        (f"{mprn(n)},{serial_number(n)},interval,70,2020-01-01," for n in range(size)),
    )
    return folder


def write_messages(path: Path, numbers: range, day: date, days_late: int = 0) -> Path:
    """One 343 file, all on one line, sent the next morning. A late one has other values."""
    starts = half_hour_starts(day)
    bodies: dict[int, str] = {}
    with path.open("w") as file:
        file.write(messages.START.format(type=343, reference=path.stem, sent=day + timedelta(1 + days_late)))
        file.write(f"<{BODY}>")
        for number in numbers:
            if number % SHAPES not in bodies:
                pairs = zip(starts, watts(number + days_late, day), strict=True)
                intervals = (INTERVAL.format(start=start, kw=w / 1000) for start, w in pairs)
                bodies[number % SHAPES] = "".join(intervals) + MESSAGE_END
            file.write(MESSAGE.format(mprn=mprn(number), serial=serial_number(number), day=day))
            file.write(bodies[number % SHAPES])
        file.write(f"</{BODY}>{messages.END}")
    return path


def write_day(folder: Path, size: int, day: date, meters_a_file: int = 10_000) -> Path:
    folder.mkdir(exist_ok=True)
    for first in range(0, size, meters_a_file):
        write_messages(folder / f"343_{day}_{first:07}.xml", range(first, min(first + meters_a_file, size)), day)
    return folder


def write_operator_figures(folder: Path, size: int, day: date, too_high_by_kwh: Decimal) -> None:
    """The calendar, and each unit's 592 for the initial run. One half-hour of the first unit is wrong."""
    write(folder / "calendar.csv", "settlement_date,run,published_on", [f"{day},D+4,{day + timedelta(6)}"])
    kwh = {name: [Decimal(0)] * HALF_HOURS for name in UNITS}
    kwh[UNITS[0]][35] += too_high_by_kwh
    for (name, code, shape), count in Counter((unit(n), loss_code(n), n % SHAPES) for n in range(size)).items():
        for index, power in enumerate(watts(shape, day)):
            kwh[name][index] += count * power * Decimal(LOSS_FACTORS[code]) / 2000
    for name, values in kwh.items():
        pairs = zip(half_hour_starts(day), values, strict=True)
        lines = [AGGREGATE.format(start=start, kwh=value) for start, value in pairs]
        settlement = SETTLEMENT.format(day=day, unit=name) + "".join(lines) + "</SettlementInfo>"
        body = f"<MIM592_Aggregate>{settlement}</MIM592_Aggregate>"
        (folder / f"592_{name}.xml").write_text(messages.document(592, day + timedelta(6), name, body))


def settle_late_file(home: Home, numbers: range, day: date, days_late: int = 10) -> float:
    return home.run("run", write_messages(home.scratch / f"343_{day}_late_{days_late}.xml", numbers, day, days_late))


def time_late_files(home: Home, day: date) -> float:
    """The median of three files that each correct the same hundred meters' day, from file to marts."""
    seconds = [settle_late_file(home, range(LATE_METERS), day, days_late) for days_late in (10, 11, 12)]
    found = home.count(
        "select (sum(energy) * 2000)::bigint from marts.interval_days "
        f"where read_date = '{day}' and mprn < '{mprn(LATE_METERS)}'"
    )
    if found != sum(sum(watts(number + 12, day)) for number in range(LATE_METERS)):
        raise SystemExit("The last late file is not the one that counts.")
    return statistics.median(seconds)
