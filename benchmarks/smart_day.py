"""Times a smart-meter portfolio's day from file to net-demand variance, at a tenth of the size and at all of it."""

import argparse
import shutil
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

import smart_meters
from harness import Home, at_most, fresh_home, report

DAY = date(2023, 3, 14)
PLANTED_KWH = Decimal(250)

VARIANCE_WH = f"""
    select round(sum(interval_variance_mwh) * 1000000) from marts.net_demand_variances
    where settlement_date = '{DAY}' and statement = 'initial' having count(interval_variance_mwh) = count(*)
"""
TABLE_BYTES = """
    select sum(pg_table_size(oid)) from pg_class
    where relkind = 'r' and relnamespace::regnamespace::text not in ('pg_catalog', 'information_schema')
"""


@dataclass
class Figures:
    portfolio_seconds: float
    load_seconds: float
    build_seconds: float
    peak_bytes: int
    late_seconds: float
    bytes_a_value: float


def check_variance(home: Home, kwh: Decimal) -> None:
    found = home.count(VARIANCE_WH)
    if abs(found - kwh * 1000) > 50:  # the operator's 96 figures are each rounded to a watt-hour
        raise SystemExit(f"The day's variance is {found:,} Wh, and should be {kwh * 1000:,.0f}.")


def measure(size: int) -> Figures:
    with fresh_home() as home:
        portfolio_seconds = home.run("run", smart_meters.write_portfolio(home.scratch / "portfolio", size))
        smart_meters.settle_late_file(home, range(1), DAY.replace(day=1))  # leaves the slice tables as they will end
        before = home.count(TABLE_BYTES)

        folder = smart_meters.write_day(home.scratch / "day", size, DAY)
        smart_meters.write_operator_figures(folder, size, DAY, too_high_by_kwh=PLANTED_KWH)
        load_seconds, load_peak = home.run("load", folder), home.peak_bytes
        build_seconds, build_peak = home.run("run"), home.peak_bytes
        check_variance(home, -PLANTED_KWH)
        shutil.rmtree(folder)

        late_seconds = smart_meters.time_late_files(home, DAY)
        bytes_a_value = (home.count(TABLE_BYTES) - before) / (size * smart_meters.HALF_HOURS)
    return Figures(
        portfolio_seconds, load_seconds, build_seconds, max(load_peak, build_peak), late_seconds, bytes_a_value
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("size", type=int, nargs="?", default=1_200_000, help="meter points (default: %(default)s)")
    size = parser.parse_args().size
    small, large = measure(size // 10), measure(size)
    report(
        {
            "meter points": f"{size:,}, loaded and built beforehand in {large.portfolio_seconds:.0f} s",
            "load the day": f"{large.load_seconds:.1f} s; a tenth of it {small.load_seconds:.1f} s",
            "build the day": f"{large.build_seconds:.1f} s; a tenth of it {small.build_seconds:.1f} s",
            "file to variance": at_most(large.load_seconds + large.build_seconds, 300, "s"),
            "largest process": at_most(large.peak_bytes / 10**9, 1, "GB"),
            "build, ten times the input": at_most(large.build_seconds / small.build_seconds, 11, "times"),
            "one late file": f"{large.late_seconds:.1f} s; with a tenth of the meter points {small.late_seconds:.1f} s",
            "late file, ten times the meter points": at_most(large.late_seconds / small.late_seconds, 1.3, "times"),
            "growth of all tables": at_most(large.bytes_a_value, 8, "bytes a value"),
        }
    )


if __name__ == "__main__":
    main()
