"""On the demo's warehouse, times `run` with nothing new, and one small file from the inbox to the mart under `up`."""

import argparse
import statistics
import time
from datetime import date, timedelta

import messages
import psycopg
from harness import Home, at_most, fresh_home, report

from shadowsettle.demo.files import write_files
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

GIVE_UP_SECONDS = 180
POLL_SECONDS = 0.2
LAST_READ = date(2026, 10, 31)
MPRN, SERIAL_NUMBER = 10_000_000_037, 30_000_037
READ_DAYS = 3
CONSUMPTION = "select sum(consumption) from marts.meter_reads where networks_reference = %s"
IS_IDLE = """
    select
        count(*) filter (where state = 'deferred') = 1
        and count(*) filter (where state in ('scheduled', 'queued', 'running')) = 0
    from airflow.task_instance
"""
BUILD_SECONDS = """
    select extract(epoch from published_at - started_at)::float from ops.builds order by build_id desc limit 1
"""


def wait_for(connection: psycopg.Connection, query: str, *values: str) -> object:
    deadline = time.monotonic() + GIVE_UP_SECONDS
    while not (answer := connection.execute(query, values).fetchall()[0][0]):
        if time.monotonic() > deadline:
            raise SystemExit(f"Gave up waiting for: {query}")
        time.sleep(POLL_SECONDS)
    return answer


def time_one_file(settings: Settings, previous: date) -> tuple[float, float]:
    """The seconds from the inbox to the mart, and those of them that the build took."""
    day = previous + timedelta(READ_DAYS)
    read = messages.document(300, day + timedelta(1), day, messages.read(MPRN, SERIAL_NUMBER, previous, day, 700))
    with connect(settings) as connection:
        wait_for(connection, IS_IDLE)
        start = time.perf_counter()
        (settings.inbox / f"300_{day}.xml").write_text(read)
        consumption = wait_for(connection, CONSUMPTION, f"R{MPRN}-{day}")
        seconds = time.perf_counter() - start
        if consumption != 700:
            raise SystemExit(f"The mart has {consumption} kWh for a read of 700.")
        return seconds, connection.execute(BUILD_SECONDS).fetchall()[0][0]


def time_idle_run(home: Home) -> float:
    builds = home.count("select count(*) from ops.builds")
    seconds = home.run("run")
    if home.count("select count(*) from ops.builds") != builds:
        raise SystemExit("A run with nothing new made a build.")
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("times", type=int, nargs="?", default=3, help="of each, for a median (default: %(default)s)")
    times = range(parser.parse_args().times)
    with fresh_home() as home:
        (files := home.scratch / "files").mkdir()
        write_files(files, 1, 1)
        first_run = home.run("run", files)
        idle_run = statistics.median(time_idle_run(home) for _ in times)
        home.run("up")
        settings = Settings(home=home.path)
        turns = [time_one_file(settings, LAST_READ + timedelta(READ_DAYS * turn)) for turn in times]
        seconds, building = statistics.median_low(turns)
        report(
            {
                "the demo's files, loaded and built": f"{first_run:.1f} s",
                "run with nothing new": at_most(idle_run, 3, "s"),
                "one small file, inbox to mart": at_most(seconds, 30, "s"),
                "of which the build": f"{building:.1f} s",
                "of which the inbox's quiet period": f"{settings.inbox_quiet_seconds:g} s",
            }
        )


if __name__ == "__main__":
    main()
