"""A home with a server of its own, and the means to stop its work at a known moment and break it there."""

import os
import resource
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import pytest

from shadowsettle.warehouse.database.connection import connect

COMMAND = Path(sys.executable).with_name("shadowsettle")
PATIENCE_SECONDS = 400
PAUSES = """
    create function public.pause() returns trigger language plpgsql
    as 'begin perform pg_advisory_xact_lock_shared(tg_argv[0]::integer); return new; end';
    create trigger pause before update of read_at on ops.files for each row execute function public.pause(1);
    create trigger pause before update of published_at on ops.builds for each row execute function public.pause(2);
"""
MID_FILE = "select pg_advisory_xact_lock(1)"  # The rows are copied, and not committed.
MID_BUILD = "lock table intermediate.int_demand_totals in row exclusive mode"  # The models before it are committed.
MID_PUBLISH = "select pg_advisory_xact_lock(2)"  # Every mart's rows are replaced, and not committed.


def until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()):
        assert time.monotonic() < deadline, "The moment never came."
        time.sleep(0.05)
    return result


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def waits_for_a_file_lock(command):
    assert command.poll() is None, command.communicate()[0]
    locks = (line.split() for line in Path("/proc/locks").read_text().splitlines())
    return any(words[1] == "->" and words[5] == str(command.pid) for words in locks)


def ending(command, status):
    """What the command printed, once it has ended with that status and no traceback."""
    output = command.communicate(timeout=PATIENCE_SECONDS)[0]
    assert command.returncode == status, output
    assert "Traceback" not in output, output
    return output


class Rig:
    def __init__(self, settings):
        self.settings = settings
        self.commands = []

    def start(self, *words, largest_file=None):
        def prepare():
            signal.signal(signal.SIGINT, signal.SIG_DFL)  # as in a terminal, even if the tests run in the background
            if largest_file:
                resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file))

        command = subprocess.Popen(
            [COMMAND, *words],
            env=os.environ | {"SHADOWSETTLE_HOME": str(self.settings.home), "PYTHONDONTWRITEBYTECODE": "1"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
            preexec_fn=prepare,
        )
        self.commands.append(command)
        return command

    def end_commands(self):
        while self.commands:
            with self.commands.pop() as command:
                if command.poll() is None:
                    os.killpg(command.pid, signal.SIGKILL)

    def ask(self, query, *values):
        with connect(self.settings) as connection:
            connection.execute("set lock_timeout = '10s'")
            return connection.execute(query, values or None).fetchall()

    def marts(self):
        """A digest of each table of the marts."""
        tables = self.ask("select tablename from pg_tables where schemaname = 'marts'")
        digest = "select '{0}', md5(string_agg(mart::text, '' order by mart::text)) from marts.{0} as mart"
        return dict(self.ask(" union all ".join(digest.format(table) for (table,) in tables)))

    @contextmanager
    def paused(self, moment, *words):
        """Gives a command that waits at that moment until the block ends, and the backend that waits for it."""
        holder = connect(self.settings)
        try:
            holder.execute(f"begin; {moment}")
            command = self.start(*words)

            def waiting():
                assert command.poll() is None, command.communicate()[0]
                query = "select pid from pg_stat_activity where %s = any(pg_blocking_pids(pid))"
                return watcher.execute(query, [holder.info.backend_pid]).fetchone()

            with connect(self.settings) as watcher:
                [backend] = until(waiting)
            yield command, psutil.Process(backend)
        finally:
            holder.close()

    def postmaster(self):
        return psutil.Process(int((self.settings.home / "postgres/data/postmaster.pid").read_text().split()[0]))

    def kill_postmaster(self):
        postmaster = self.postmaster()
        postmaster.kill()
        until(lambda: has_ended(postmaster))

    def kill_server(self):
        postmaster = self.postmaster()
        postmaster.suspend()  # so that it starts no more children
        processes = [*postmaster.children(), postmaster]
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        until(lambda: all(map(has_ended, processes)))

    def need_own_disk(self):
        if not self.settings.home.parent.is_mount():
            pytest.skip("This user may not mount a tmpfs, so there is no small disk to fill.")

    def fill_disk(self):
        self.need_own_disk()
        with (self.settings.home.parent / "filler").open("ab", buffering=0) as filler, suppress(OSError):
            while True:
                filler.write(bytes(2**20))

    def make_room(self):
        (self.settings.home.parent / "filler").unlink(missing_ok=True)
