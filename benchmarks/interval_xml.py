"""Times interval XML from file to raw, beside a bare lxml parse and pandas.read_xml of the same files."""

import argparse
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from datetime import date
from pathlib import Path

from harness import at_least, at_most, fresh_home, report
from lxml import etree
from smart_meters import HALF_HOURS, watts, write_day

DAY = date(2025, 6, 3)
LOADED = """
    from raw.interval_channels join ops.files using (file_id), unnest(coalesce(watts, small_watts)) as value
    where state = 'loaded'
"""


def bare_parse(path: Path) -> int:
    messages = 0
    for _, message in etree.iterparse(path, events=("end",), tag="MPRNLevelInfo"):
        messages += 1
        message.clear()
        while message.getprevious() is not None:
            del message.getparent()[0]
    return messages * HALF_HOURS


def pandas_xpath(path: Path) -> int:
    """Only the intervals, without their meters."""
    import pandas as pd

    return len(pd.read_xml(path, xpath="//IntervalInfo"))


def pandas_iterparse(path: Path) -> int:
    """The same, in the mode that pandas offers for large files."""
    import pandas as pd

    columns = ["IntervalPeriodTimestamp", "IntervalValue", "IntervalStatusCode"]
    return len(pd.read_xml(path, iterparse={"IntervalInfo": columns}))


PANDAS = {"xpath": pandas_xpath, "iterparse": pandas_iterparse}


def timed(read: Callable[[Path], int], paths: list[Path], values: int) -> float:
    """CPU seconds, so that other work on the machine cannot flatter the load."""
    start = time.process_time()
    if (found := sum(map(read, paths))) != values:
        raise SystemExit(f"{read.__name__} found {found:,} values of {values:,}.")
    return time.process_time() - start


def timed_alone(read: Callable[[Path], int], paths: list[Path], values: int) -> float:
    with ProcessPoolExecutor(1) as process:
        return process.submit(timed, read, paths, values).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("values", type=int, nargs="?", default=10_000_000, help="how many (default: %(default)s)")
    parser.add_argument("--pandas", choices=[*PANDAS, "none"], default="xpath", help="how to call pandas.read_xml")
    options = parser.parse_args()
    meters = -(-options.values // HALF_HOURS)
    values = meters * HALF_HOURS
    with fresh_home() as home:
        folder = write_day(home.scratch / "day", meters, DAY)
        paths = sorted(folder.iterdir())
        bare = timed_alone(bare_parse, paths, values)
        load = home.run("load", folder)
        found = home.count(f"select count(value) {LOADED}"), home.count(f"select sum(value) {LOADED}")
        expected = values, sum(sum(watts(number, DAY)) for number in range(meters))
        if found != expected:
            raise SystemExit(f"The count and sum of the values in raw are {found}, but should be {expected}.")
        figures = {
            "values": f"{values:,} in {len(paths)} files, {sum(path.stat().st_size for path in paths) / 1e6:,.0f} MB",
            "file to raw": f"{load:.1f} s, largest process {home.peak_bytes / 1e6:.0f} MB",
            "bare iterparse": f"{bare:.1f} s",
            "against iterparse": at_most(load / bare, 1.5, "times"),
            "against iterparse, stretch": at_most(load / bare, 1, "times"),
        }
        if options.pandas in PANDAS:
            pandas = timed_alone(PANDAS[options.pandas], paths, values)
            figures[f"pandas.read_xml, {options.pandas}"] = f"{pandas:.1f} s"
            figures["against pandas"] = at_least(pandas / load, 6, "times faster")
        report(figures)


if __name__ == "__main__":
    main()
