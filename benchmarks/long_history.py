"""Times one late file, and one corrected meter point, on a warehouse with some days of data and with ten times more."""

import argparse
import shutil
from datetime import date, timedelta

import smart_meters
from harness import at_most, fresh_home, report, write

FIRST_DAY = date(2023, 1, 10)
SUPPLIED = f"select count(*) from marts.interval_days where mprn = '{smart_meters.mprn(0)}'"


def measure(size: int, day_count: int) -> tuple[float, float]:
    with fresh_home() as home:
        home.run("load", smart_meters.write_portfolio(home.scratch / "portfolio", size))
        for number in range(day_count):
            smart_meters.write_day(home.scratch / "days", size, FIRST_DAY + timedelta(number))
        home.run("run", home.scratch / "days")
        shutil.rmtree(home.scratch / "days")
        late_seconds = smart_meters.time_late_files(home, FIRST_DAY)

        row = smart_meters.meter_point_row(0, valid_to=FIRST_DAY)
        corrected_seconds = home.run("run", write(home.scratch / "left.csv", smart_meters.METER_POINT_HEADER, [row]))
        if home.count(SUPPLIED) != 1:
            raise SystemExit("The days after the meter point left us still count.")
    return late_seconds, corrected_seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("size", type=int, nargs="?", default=10_000, help="meter points (default: %(default)s)")
    parser.add_argument("--days", type=int, default=30, help="of the larger warehouse (default: %(default)s)")
    size, day_count = parser.parse_args().size, parser.parse_args().days
    figures = {"meter points": f"{size:,}, for {day_count // 10} days and for {day_count}"}
    short, long = measure(size, day_count // 10), measure(size, day_count)
    for work, before, after in zip(("one late file", "one corrected meter point"), short, long, strict=True):
        figures[work] = f"{before:.1f} s, then {after:.1f} s: {at_most(after / before, 1.3, 'times')}"
    report(figures)


if __name__ == "__main__":
    main()
