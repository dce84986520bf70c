"""Gives each reader a file, and one ten times as large, and compares the CPU time and the memory. No database."""

import argparse
import multiprocessing
import tempfile
import time
from collections import deque
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import reader_inputs as inputs
from harness import at_most, report

from shadowsettle.layouts import load_layouts
from shadowsettle.readers import read_file

# The smaller size of each. It is about a batch or more, and a reader should never hold more than two.
SIZES = {
    inputs.interval_xml: 2_500,
    inputs.read_xml: 4_000,
    inputs.aggregates_xml: 400,
    inputs.ni_aggregates: 2_000,
    inputs.hdf: 12_000,
    inputs.daily_hdf: 12_000,
    inputs.duos: 5_000,
    inputs.tuos: 7_000,
    inputs.ni_sheet: 7_000,
    inputs.reference_table: 20_000,
    inputs.sem_table: 20_000,
    inputs.imbalance_prices: 1_488,  # a month
    inputs.load_profile: 365,
    inputs.d0362: 1,  # day
    inputs.workbook: 5_000,
}
ROUNDS = 3  # The quickest counts, because a shared machine only ever adds time.
SMALL_READS = 3  # One read of the smaller file is too short to time.
FLAT = 1.2  # the most that peak memory may grow
FILE_NAME = "LP1.csv"  # A load profile needs such a name. The other readers go by content.


def measure(path: Path, times: int) -> tuple[int, float, float]:
    """The records, CPU seconds and peak megabytes. Imports are not timed, as they would flatter the ratio."""
    if not path.name.endswith(("_xml", "prices", "d0362")):
        import pandas  # noqa: F401
    layouts = load_layouts()
    start, peaks = time.process_time(), []
    for _ in range(times):
        reading = read_file(path, FILE_NAME, layouts)
        deque(reading.batches, maxlen=0)
        peaks.append(peak_megabytes())
    return reading.record_count, (time.process_time() - start) / times, peaks[0]


def peak_megabytes() -> float:
    """Unlike ru_maxrss, this does not begin at the peak of the parent process."""
    peak = next(line for line in Path("/proc/self/status").read_text().splitlines() if line.startswith("VmHWM"))
    return int(peak.split()[1]) / 1024


def measure_alone(path: Path, records: int, times: int) -> tuple[float, float]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        found, seconds, megabytes = process.submit(measure, path, times).result()
    if found != records:
        raise SystemExit(f"{path.name} has {records:,} records, but {found:,} were read.")
    return seconds, megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scale", type=float, nargs="?", default=1, help="multiplies each size (default: %(default)s)")
    parser.add_argument("--only", nargs="+", choices=[write.__name__ for write in SIZES], metavar="READER")
    options = parser.parse_args()
    figures = {}
    with tempfile.TemporaryDirectory(prefix="shadowsettle-") as scratch:
        for write, size in SIZES.items():
            if options.only and write.__name__ not in options.only:
                continue
            size = max(1, round(size * options.scale))
            small, path = Path(scratch, f"small_{write.__name__}"), Path(scratch, write.__name__)
            few, records = write(small, size), write(path, 10 * size)
            rounds = [(measure_alone(small, few, SMALL_READS), measure_alone(path, records, 1)) for _ in range(ROUNDS)]
            (seconds, megabytes), (more_seconds, more_megabytes) = map(min, zip(*rounds, strict=True))
            path.unlink()
            ratio, growth = (
                at_most(more_seconds / seconds, 11, "times"),
                at_most(more_megabytes / megabytes, FLAT, "times"),
            )
            figures[f"{path.name}, time"] = f"{ratio}, {more_seconds:.2f} s for {records:,} records"
            figures[f"{path.name}, memory"] = f"{growth}, {megabytes:.0f} to {more_megabytes:.0f} MB"
    report(figures)


if __name__ == "__main__":
    main()
