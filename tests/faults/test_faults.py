"""One small warehouse suffers each fault in turn, and ends with the figures that it would have had without them.

The tests are the steps of one story, so run the module whole.
"""

import fcntl
import os
import shutil
import signal
import subprocess
import sys
from types import SimpleNamespace

import psutil
import pytest

from faults.rig import MID_BUILD, MID_FILE, MID_PUBLISH, PAUSES, Rig, ending, has_ended, until, waits_for_a_file_lock
from rules.scenario import MON, Delivery
from rules.wholesale import Unit
from shadowsettle.landing import steps, workers
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database import embedded
from shadowsettle.warehouse.database.connection import connect

FIRST_HALF_HOUR = """
    select statement, internal_profiled_mwh * 1000, internal_interval_mwh * 1000, internal_status
    from marts.net_demand where period = 1 and settlement_date = '2023-11-06' order by statement
"""
UNFINISHED = "select file_name from ops.files where state = 'pending' and read_at is null"
MAKE_ROOM = "MB free. Make room, and run the command again."

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="The tests read /proc/locks.")


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """A usage factor of 100,000 is 4 kWh a half-hour, and 10 kW is 5 kWh. Initial data closes on 2 December."""
    deliveries = {name: Delivery() for name in ("first", "interval", "large", "next_month", "last")}
    s = Unit(1, deliveries.values())
    s.row("calendar", settlement_date=MON, run="D+4", published_on="2023-12-02")
    s.register()
    s.load_profile()
    s.profiled_site()
    s.usage(100_000)
    s.turn_to(1)
    s.site()
    s.intervals(MON, 10)
    s.later()
    s.intervals(MON, 30, stamp="2023-12-05T06:00:00")
    s.later()
    s.turn_to(0)
    for day in (5, 6, 7):  # Together they are worth a worker process, and each is within the limit on one message.
        name = s.usage(200_000, sent=day)
        deliveries["large"].texts[name] += f"<!--{' ' * 1000}-->\n" * (workers.WORTH_A_PROCESS // 3000)
    s.later()
    s.turn_to(1)
    s.intervals("2023-12-01", 10, stamp="2023-12-05T06:00:00")
    s.later()
    s.turn_to(2)
    s.profiled_site()
    s.usage(25_000)
    folder = tmp_path_factory.mktemp("files")
    yield SimpleNamespace(**{name: delivery.write(folder / name) for name, delivery in deliveries.items()})
    shutil.rmtree(folder)


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    disk = tmp_path_factory.mktemp("disk")
    if shutil.which("mount"):
        subprocess.run(["mount", "-t", "tmpfs", "-o", "size=400m", "tmpfs", disk], capture_output=True)
    settings = Settings(home=disk / "home")
    try:
        yield settings
        embedded.stop(settings)
    finally:
        if disk.is_mount():
            subprocess.run(["umount", "--lazy", disk], check=True)


@pytest.fixture
def rig(home):
    rig = Rig(home)
    yield rig
    rig.end_commands()
    rig.make_room()


@pytest.fixture
def unchanged_marts(rig):
    before = rig.marts()
    yield before
    rig.make_room()
    assert rig.marts() == before


def raw_rows(rig):
    tables = rig.ask(
        "select oid::regclass::text from pg_class where relnamespace = 'raw'::regnamespace and relkind = 'r'"
    )
    return sum(count for (count,) in rig.ask(" union all ".join(f"select count(*) from {t}" for (t,) in tables)))


def test_two_runs_at_once_on_a_new_home_count_each_file_once_and_build_once(rig, files):
    lock = rig.settings.create_home() / "postgres/lock"
    lock.parent.mkdir(mode=0o700)
    with lock.open("w") as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        both = [rig.start("run", *files.first) for _ in range(2)]
        until(lambda: all(map(waits_for_a_file_lock, both)))
    for run in both:
        ending(run, 0)
    loaded = rig.ask("select file_name from ops.files where state = 'loaded' order by file_id")
    assert loaded == [(path.name,) for path in files.first]
    assert rig.ask("select count(*) from ops.files where state = 'duplicate'") == [(len(files.first),)]
    assert rig.ask("select count(*) from ops.builds") == [(1,)]
    assert rig.ask(FIRST_HALF_HOUR) == [("initial", 4, 5, "ok"), ("latest", 4, 5, "ok")]
    with connect(rig.settings) as connection:
        connection.execute(PAUSES)


def test_file_that_the_archive_cannot_hold_is_not_received_and_leaves_no_draft(rig, files):
    registered = rig.ask("select count(*) from ops.files")
    (rig.settings.archive / f".{'0' * 32}").write_text("what a killed receiver was writing")
    output = ending(rig.start("load", *files.large, largest_file=2**20), 1)
    assert "Cannot receive the files" in output
    assert "File too large" in output
    assert rig.ask("select count(*) from ops.files") == registered
    assert not list(rig.settings.archive.glob(".*"))


def test_file_that_the_error_queue_cannot_hold_stays_pending_and_leaves_no_half_copy(rig, tmp_path):
    (junk := tmp_path / "junk.txt").write_text("no known kind of file\n" * 1000)
    file_ids = steps.receive(rig.settings, [junk])
    output = ending(rig.start("run", largest_file=4096), 1)
    assert "They stay pending" in output
    assert "File too large" in output
    assert not list(rig.settings.error_queue.iterdir())
    steps.load(rig.settings, file_ids)
    assert (rig.settings.error_queue / f"{file_ids[0]}_junk.txt").read_bytes() == junk.read_bytes()


def test_killed_loader_leaves_its_file_pending_and_no_query_running(rig, files):
    before = raw_rows(rig)
    with rig.paused(MID_FILE, "load", *files.interval) as (command, backend):
        command.kill()
        until(lambda: has_ended(backend))
    assert raw_rows(rig) == before
    assert rig.ask(UNFINISHED) == [(files.interval[0].name,)]


@pytest.mark.parametrize("victim", ["backend", "postmaster", "server"])
def test_postgres_killed_in_mid_file_leaves_it_pending(rig, files, victim):
    before = raw_rows(rig)
    with rig.paused(MID_FILE, "run") as (command, backend):
        {"backend": backend.kill, "postmaster": rig.kill_postmaster, "server": rig.kill_server}[victim]()
        assert "They stay pending" in ending(command, 1)
    assert raw_rows(rig) == before
    assert rig.ask(UNFINISHED) == [(files.interval[0].name,)]


def test_full_disk_refuses_new_files_and_keeps_pending_ones(rig, files):
    rig.need_own_disk()
    steps.receive(rig.settings, files.next_month)  # Its month's partition needs room.
    registered = rig.ask("select count(*) from ops.files")
    rig.fill_disk()
    for words in (["load", *files.large], ["run"]):
        output = ending(rig.start(*words), 1)
        assert "No space left on device" in output
        assert MAKE_ROOM in output
    rig.kill_server()
    rig.fill_disk()
    assert MAKE_ROOM in ending(rig.start("run"), 1)
    rig.make_room()
    assert rig.ask("select count(*) from ops.files") == registered
    assert (files.next_month[0].name,) in rig.ask(UNFINISHED)


@pytest.mark.parametrize("how", ["kill", "ctrl-c"])
def test_workers_end_with_their_parent(rig, files, how):
    with rig.paused(MID_FILE, "load", *files.large) as (command, backend):
        children = psutil.Process(command.pid).children()
        assert children
        if how == "kill":
            command.kill()
        else:
            os.killpg(command.pid, signal.SIGINT)
        ending(command, -signal.SIGKILL if how == "kill" else 130)
        until(lambda: all(map(has_ended, [*children, backend])))
    assert (files.large[0].name,) in rig.ask(UNFINISHED)


def test_dbt_that_lost_its_lock_still_runs_alone_and_when_killed_leaves_no_query_running(rig, unchanged_marts):
    with rig.paused(MID_BUILD, "run") as (command, backend):
        assert rig.ask("select pg_terminate_backend(pid, 60000) from pg_locks where locktype = 'advisory'") == [(True,)]
        builds = rig.ask("select count(*) from ops.builds")
        second = rig.start("run")
        until(lambda: waits_for_a_file_lock(second))
        assert rig.ask("select count(*) from ops.builds") == builds
        second.kill()
        command.kill()
        until(lambda: has_ended(backend))
    assert not rig.ask("select from ops.files where state = 'pending'")


def test_postmaster_killed_in_mid_build_is_replaced_though_a_backend_outlives_it(rig, unchanged_marts):
    with rig.paused(MID_BUILD, "run") as (command, _), connect(rig.settings) as busy:
        orphan = psutil.Process(busy.info.backend_pid)
        orphan.suspend()  # Like one deep in a query, it does not notice that the postmaster has gone.
        try:
            rig.kill_postmaster()
            assert "the marts are as they were" in ending(command, 1)
            assert rig.ask("select 1") == [(1,)]
            assert has_ended(orphan)
        finally:
            busy.close()
            if not has_ended(orphan):
                orphan.kill()


def test_full_disk_in_mid_build_leaves_the_marts(rig, unchanged_marts):
    rig.need_own_disk()
    with rig.paused(MID_BUILD, "run") as (command, _):
        rig.fill_disk()
    assert MAKE_ROOM in ending(command, 1)


def test_reader_sees_the_old_marts_during_a_publish_and_after_it_is_killed(rig, unchanged_marts):
    with rig.paused(MID_PUBLISH, "run") as (command, backend):
        assert rig.marts() == unchanged_marts
        command.kill()
        until(lambda: has_ended(backend))


def test_server_killed_in_mid_build_loses_only_its_slices(rig, unchanged_marts):
    slice_rows = "select count(*) > 0 from unpublished.net_demand"
    with rig.paused(MID_BUILD, "run") as (command, _):
        assert rig.ask(slice_rows) == [(True,)]
        rig.kill_server()
        assert "the marts are as they were" in ending(command, 1)
    assert rig.ask(slice_rows) == [(False,)]


def test_next_run_finishes_the_job_and_adds_no_change_twice(rig, files):
    ending(rig.start("run", *files.last), 0)
    # Initial: 4 + 1 kWh profiled, and 10 kW. Latest: 8 + 1 kWh profiled, and 30 kW.
    assert rig.ask(FIRST_HALF_HOUR) == [("initial", 5, 5, "ok"), ("latest", 9, 15, "ok")]
    counted = rig.ask("select sha256, count(*) from ops.files where state = 'loaded' group by 1")
    assert {count for _, count in counted} == {1}
    assert rig.ask("select distinct file_name from ops.files where state not in ('loaded', 'duplicate')") == [
        ("junk.txt",)
    ]
    first, *failed, last = rig.ask("select since_build_id, error is not null from ops.builds order by build_id")
    assert (first, set(failed), last) == ((0, False), {(1, True)}, (1, False))
