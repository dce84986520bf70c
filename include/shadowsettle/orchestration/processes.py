"""Starts Airflow's processes, records them, and ends exactly those."""

import fcntl
import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from shadowsettle.orchestration.environment import airflow_home, log_path
from shadowsettle.settings import Settings

GRACE_SECONDS = 10
START_TIME_TOLERANCE_SECONDS = 1
LOG_LINES_SHOWN = 15


def start(settings: Settings, name: str, arguments: list[str], environment: dict[str, str]) -> subprocess.Popen[bytes]:
    """Run `python -m ARGUMENTS` in a session of its own, with its output in the log of that name."""
    with log_path(settings, name).open("ab") as log:
        child = subprocess.Popen(
            [sys.executable, "-P", "-m", *arguments],
            cwd=airflow_home(settings),
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
    record = {"pid": child.pid, "started": _started(psutil.Process(child.pid))}
    draft = airflow_home(settings) / f"{name}.draft"
    draft.write_text(json.dumps(record))
    draft.replace(draft.with_suffix(".process"))
    return child


def running(settings: Settings) -> dict[str, psutil.Process]:
    """The recorded processes that are alive, by name. An id that another program has since taken is not ours."""
    found = {}
    for path in _records(settings):
        record = json.loads(path.read_text())
        with suppress(psutil.Error):
            process = psutil.Process(record["pid"])
            if abs(_started(process) - record["started"]) < START_TIME_TOLERANCE_SECONDS and _is_alive(process):
                found[path.stem] = process
    return found


def stop_all(settings: Settings) -> None:
    """Ask the recorded processes and all that they started to end, and kill those that do not."""
    family = _family(settings)
    for process in family:
        with suppress(psutil.NoSuchProcess):
            process.terminate()
    _wait(family)
    family |= _family(settings)
    for process in family:
        with suppress(psutil.NoSuchProcess):
            process.kill()
    _wait(family)
    for path in _records(settings):
        path.unlink(missing_ok=True)


@contextmanager
def locked(settings: Settings) -> Iterator[None]:
    """Let one command at a time start or stop a home's Airflow."""
    with (airflow_home(settings) / "control.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def log_ending(settings: Settings, name: str) -> str:
    """Where a process's log is and how it ends, for an error message."""
    path = log_path(settings, name)
    lines = path.read_text(errors="replace").splitlines()[-LOG_LINES_SHOWN:]
    return "\n".join([f"The end of {path}:", *lines])


def _records(settings: Settings) -> list[Path]:
    return sorted(airflow_home(settings).glob("*.process"))


def _started(process: psutil.Process) -> float:
    """When a process started, in a form that setting the clock does not change."""
    return process.create_time() - (psutil.boot_time() if psutil.LINUX else 0)


def _family(settings: Settings) -> set[psutil.Process]:
    family = set(running(settings).values())
    # The workers of a service that crashed have a new parent, but keep its session and its working folder.
    sessions = {json.loads(path.read_text())["pid"] for path in _records(settings)}
    for process in psutil.process_iter():
        with suppress(psutil.Error, OSError):
            if os.getsid(process.pid) in sessions and airflow_home(settings).samefile(process.cwd()):
                family.add(process)
    for process in list(family):
        with suppress(psutil.NoSuchProcess):
            family.update(process.children(recursive=True))
    return family


def _is_alive(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def _wait(family: set[psutil.Process]) -> None:
    # Not psutil.wait_procs: it waits on zombies, and a container may have nothing that reaps them.
    deadline = time.monotonic() + GRACE_SECONDS
    while any(map(_is_alive, family)) and time.monotonic() < deadline:
        time.sleep(0.1)
