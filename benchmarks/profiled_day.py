"""Times one day's net demand for a portfolio of profiled meter points, then one new read, and then a SEM statement."""

import argparse
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

from harness import Home, fresh_home, report, write
from messages import END, FACTORS, READ, REGISTER, START

DAY = date(2023, 3, 14)
UNITS = ("SU_400901", "SU_400902")
LOSS_FACTORS = {"LV": Decimal("1.08"), "MV": Decimal("1.04")}
READS_A_FILE = 20_000

# Every day has this shape, but for the clock changes. Profile 1 is for 24-hour meters, and 2 for day and night.
COEFFICIENT = Decimal("0.000028")
TIMESLOTS = {1: ("24H",), 2: ("00D", "00N")}
QUARTER_HOURS = {date(2023, 3, 26): 92, date(2023, 10, 29): 100}
SHARE_OF_YEAR = {"24H": 96 * COEFFICIENT, "00D": Decimal(1) / 365, "00N": Decimal(1) / 365}

WATT_HOURS = f"""
    select round(sum(internal_mwh) * 1000000) from marts.net_demand
    where settlement_date = '{DAY}' and statement = '{{statement}}' and internal_status = 'ok'
"""


class MeterPoint:
    def __init__(self, number: int) -> None:
        self.mprn = 10_000_000_000 + number
        self.serial = 30_000_000 + number
        self.unit = UNITS[number % 2]
        self.profile = 2 if number % 5 == 4 else 1
        self.loss_code = "MV" if number % 7 == 6 else "LV"
        self.usage_factor = 2000 + number % 4999
        self.read_on = DAY - timedelta(10 + number % 59)

    def read(self, day: date, usage_factor: int) -> str:
        """A read that covers the sixty days up to that one."""
        dates = {"previous": day - timedelta(60), "first": day - timedelta(59), "next": day + timedelta(1)}
        timeslots = TIMESLOTS[self.profile]
        factors = "".join(FACTORS.format(timeslot=timeslot, factor=usage_factor, **dates) for timeslot in timeslots)
        registers = "".join(REGISTER.format(timeslot=timeslot, kwh=700, **dates) for timeslot in timeslots)
        return READ.format(mprn=self.mprn, serial=self.serial, day=day, factors=factors, registers=registers)

    def kwh_on_the_day(self, usage_factor: int) -> Decimal:
        share = sum(SHARE_OF_YEAR[timeslot] for timeslot in TIMESLOTS[self.profile])
        return usage_factor * share * LOSS_FACTORS[self.loss_code]


def portfolio(size: int) -> Iterator[MeterPoint]:
    return map(MeterPoint, range(size))


def write_reads(path: Path, sent: date, reads: Iterable[str]) -> Path:
    """A real file has one read. Here many share a file, because small_files.py times the cost of a file."""
    return write(path, START.format(type=300, reference=path.stem, sent=sent), [*reads, END])


def write_profile(path: Path) -> None:
    ends = (f"{minutes // 60:02}:{minutes % 60:02}" for minutes in range(15, 97 * 15, 15))
    rows = []
    for day in (date(2023, 1, 1) + timedelta(n) for n in range(365)):
        cells = [str(COEFFICIENT)] * QUARTER_HOURS.get(day, 96)
        if len(cells) == 92:
            cells[4:4] = ["0"] * 4
        rows.append(",".join([f"{day:%d/%m/%Y}", *cells, *[""] * (100 - len(cells))]))
    write(path, ",".join(["Date", *ends, *[""] * 4]), rows)


def write_portfolio(folder: Path, size: int) -> None:
    folder.mkdir()
    write(folder / "recipients.csv", "recipient_id,participant,jurisdiction", ["S90,PT_400900,ROI"])
    write(folder / "units.csv", "supplier_unit,participant,jurisdiction", (f"{unit},PT_400900,ROI" for unit in UNITS))
    write(
        folder / "loss_factors.csv",
        "jurisdiction,loss_factor_code,timeslot,factor,valid_from,valid_to",
        (f"ROI,{code},,{factor},2020-01-01," for code, factor in LOSS_FACTORS.items()),
    )
    write(
        folder / "meter_points.csv",
        "mprn,jurisdiction,supplier_unit,status,metering,duos_tariff,load_profile,loss_factor_code,valid_from,valid_to",
        (f"{p.mprn},ROI,{p.unit},active,period,DG1,{p.profile},{p.loss_code},2020-01-01," for p in portfolio(size)),
    )
    write(
        folder / "meters.csv",
        "mprn,serial_number,metering,valid_from,valid_to",
        (f"{p.mprn},{p.serial},period,2020-01-01," for p in portfolio(size)),
    )
    for profile in TIMESLOTS:
        write_profile(folder / f"LP{profile}_2023.csv")
    for first in range(0, size, READS_A_FILE):
        points = map(MeterPoint, range(first, min(first + READS_A_FILE, size)))
        reads = (point.read(point.read_on, point.usage_factor) for point in points)
        write_reads(folder / f"300_{first:07}.xml", DAY - timedelta(5), reads)


def write_statement(folder: Path, size: int) -> int:
    """A statement for each unit, and one more home in 323, which has no usage factor. Gives the number of those."""
    folder.mkdir()
    homes = [MeterPoint(number) for number in range(size, size + size // 323)]
    write(
        folder / "new_homes.csv",
        "mprn,jurisdiction,supplier_unit,status,metering,duos_tariff,load_profile,loss_factor_code,valid_from,valid_to",
        (f"{p.mprn},ROI,{p.unit},active,period,DG1,{p.profile},{p.loss_code},{DAY}," for p in homes),
    )
    write(
        folder / "statement.csv",
        "supplier_unit,statement,component,interval_start,amount",
        (f"{unit},initial,CIMP,{DAY}T00:00:00+00:00,100" for unit in UNITS),
    )
    return len(homes)


def check(home: Home, statement: str, kwh: Decimal) -> None:
    found = home.count(WATT_HOURS.format(statement=statement))
    if abs(found - kwh * 1000) > 1 + kwh / 1_000_000:  # a watt-hour, and a part in a billion
        raise SystemExit(f"The day's {statement} net demand is {found:,} Wh, and should be {kwh * 1000:,.0f}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("size", type=int, nargs="?", default=1_000_000, help="meter points (default: %(default)s)")
    size = parser.parse_args().size
    with fresh_home() as home:
        write_portfolio(home.scratch / "portfolio", size)
        seconds = {"load": home.run("load", home.scratch / "portfolio"), "first build": home.run("run")}

        run = f"{DAY},D+4,{DAY + timedelta(6)}"
        calendar = write(home.scratch / "calendar.csv", "settlement_date,run,published_on", [run])
        seconds["one day"] = home.run("run", calendar)
        kwh = sum((point.kwh_on_the_day(point.usage_factor) for point in portfolio(size)), Decimal(0))
        check(home, "initial", kwh)

        point, usage_factor = MeterPoint(0), 90_000
        read_on = point.read_on + timedelta(60)
        read = write_reads(home.scratch / "300_late.xml", read_on + timedelta(1), [point.read(read_on, usage_factor)])
        seconds["one new read"] = home.run("run", read)
        check(home, "initial", kwh)
        check(home, "latest", kwh + point.kwh_on_the_day(usage_factor - point.usage_factor))

        lacking = write_statement(home.scratch / "statement", size)
        seconds["a SEM statement"] = home.run("run", home.scratch / "statement")
        if (named := home.count("select count(*) from marts.lacking_meter_points where has_bounds")) != lacking:
            raise SystemExit(f"{named:,} meter points lack data within bounds, and {lacking:,} should.")

        figures = {"meter points": f"{size:,}", "net demand": f"{kwh / 1000:,.3f} MWh"}
        report(figures | {step: f"{taken:.1f} s" for step, taken in seconds.items()})


if __name__ == "__main__":
    main()
