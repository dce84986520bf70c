"""The embedded PostgreSQL server: one for each home, started on demand and left running until `stop`."""

import fcntl
import os
import secrets
import shlex
import shutil
import signal
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.embedded_programs import Programs

HOST = "127.0.0.1"
USER = DATABASE = "shadowsettle"
PATIENCE_SECONDS = 300
MEGABYTE = 2**20


def start(settings: Settings) -> str:
    """Starts the server unless it is running, and returns its URL."""
    folder = settings.create_home() / "postgres"
    folder.mkdir(mode=0o700, exist_ok=True)
    with _locked(folder):
        if _postmaster(folder) is None:
            _end_orphans(folder)
            programs = Programs.prepare(folder)
            try:
                if not (folder / "data").exists():
                    _initialise(folder, programs)
                _launch(folder, programs)
            except ShadowsettleError:
                if _postmaster(folder) is None:
                    Programs.clear_away(folder)
                raise
        password, port = ((folder / name).read_text().strip() for name in ("password", "port"))
    return f"postgresql://{USER}:{password}@{HOST}:{port}/{DATABASE}"


def is_running(settings: Settings) -> bool:
    return _postmaster(settings.home / "postgres") is not None


def stop(settings: Settings) -> bool:
    """Stops this home's server, and says whether it was running."""
    folder = settings.home / "postgres"
    if not folder.is_dir():
        return False
    with _locked(folder):
        postmaster = _postmaster(folder)
        if postmaster is not None:
            _end(postmaster, signal.SIGINT)  # PostgreSQL's fast shutdown
        else:
            _end_orphans(folder)
        Programs.clear_away(folder)
    return postmaster is not None


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def _cluster_name(folder: Path) -> str:
    """Gives the name that identifies this server's processes. It survives moving the home, but not copying it."""
    data = (folder / "data").stat()
    return f"shadowsettle-{data.st_dev}-{data.st_ino}"


def _postmaster(folder: Path) -> psutil.Process | None:
    """Finds the running server. Its name is checked, since after a crash the recorded id may be another process's."""
    with suppress(FileNotFoundError, NotADirectoryError, ValueError, psutil.Error):
        process = psutil.Process(int((folder / "data" / "postmaster.pid").read_text().partition("\n")[0]))
        if f"--cluster_name={_cluster_name(folder)}" in process.cmdline():
            return process
    return None


def _end_orphans(folder: Path) -> None:
    """Kills the processes that a killed server left behind, whose shared memory would stop a new one starting."""
    if (folder / "data" / "postmaster.pid").exists():
        title = f"postgres: {_cluster_name(folder)}: "
        for process in psutil.process_iter():
            with suppress(psutil.Error):
                if " ".join(process.cmdline()).startswith(title):
                    _end(process, signal.SIGKILL)


def _end(process: psutil.Process, how: signal.Signals) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    with suppress(psutil.NoSuchProcess):
        process.send_signal(how)
        # A container may have nothing that reaps the ended process.
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            if time.monotonic() > deadline:
                raise ShadowsettleError(f"PostgreSQL (process {process.pid}) is still shutting down.")
            time.sleep(0.02)


def _initialise(folder: Path, programs: Programs) -> None:
    """Builds the data folder under another name, so that an interrupted first start leaves no half of one."""
    password = secrets.token_hex(24)
    (folder / "password").touch(mode=0o600)
    (folder / "password").write_text(password)
    draft = folder / "data.new"
    shutil.rmtree(draft, ignore_errors=True)
    draft.mkdir(mode=0o700)
    programs.hand_over(draft)
    programs.run("initdb", draft, f"--username={USER}", "--auth=reject", "--locale=C", "--encoding=UTF8")
    (draft / "pg_hba.conf").write_text(f"host all all {HOST}/32 scram-sha-256\n")
    statements = f"alter role {USER} password '{password}'\ncreate database {DATABASE}\n"
    options = ("--exit_on_error=on", "--log_min_error_statement=panic")
    programs.run("postgres", draft, "--single", *options, "postgres", stdin=statements)
    draft.rename(folder / "data")


def _launch(folder: Path, programs: Programs) -> None:
    # PostgreSQL would refuse to start if the id in this leftover had gone to another process of the same user.
    (folder / "data" / "postmaster.pid").unlink(missing_ok=True)
    options = {
        "cluster_name": _cluster_name(folder),
        "listen_addresses": HOST,
        "port": _choose_port(folder / "port"),
        "unix_socket_directories": "",
        "timezone": "UTC",
        "log_timezone": "UTC",
        "jit": "off",
        "max_connections": 200,
        "max_locks_per_transaction": 256,
        "max_wal_size": "4GB",
        "wal_level": "minimal",  # Nothing replicates this server.
        "max_wal_senders": 0,
        "checkpoint_timeout": "15min",
        "client_connection_check_interval": "1s",  # A killed command's query stops, and gives up its locks.
        "random_page_cost": 1.1,
        **_parallel_options(),
        **_memory_options(),
    }
    line = shlex.join(f"--{name}={value}" for name, value in options.items())
    programs.run("pg_ctl", folder / "data", "start", "--wait", f"--timeout={PATIENCE_SECONDS}", "-o", line)


def _choose_port(record: Path) -> int:
    """Picks the port that was last used if it is free, so that a BI tool's settings still work after a restart."""
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((HOST, int(record.read_text())))
        except (OSError, ValueError):
            probe.bind((HOST, 0))
            record.write_text(str(probe.getsockname()[1]))
        port: int = probe.getsockname()[1]
    return port


def _parallel_options() -> dict[str, int]:
    cores = os.cpu_count() or 1
    return {
        "max_worker_processes": max(8, cores),
        "max_parallel_workers": cores,
        "max_parallel_workers_per_gather": min(cores - 1, 4),
    }


def _memory_options() -> dict[str, str]:
    """Gives PostgreSQL's memory settings, which leave room for Airflow and dbt and keep each process below 1 GB."""
    memory = psutil.virtual_memory().total
    with suppress(OSError, ValueError):
        memory = min(memory, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    megabytes = memory // MEGABYTE
    options = {
        "shared_buffers": f"{max(64, min(megabytes // 16, 384))}MB",
        "work_mem": f"{max(8, min(megabytes // 128, 64))}MB",
        "maintenance_work_mem": f"{max(64, min(megabytes // 32, 256))}MB",
        "effective_cache_size": f"{megabytes // 2}MB",
    }
    # Docker's default /dev/shm is too small for a parallel join.
    if os.path.ismount("/dev/shm") and shutil.disk_usage("/dev/shm").total < 1024 * MEGABYTE:
        options["dynamic_shared_memory_type"] = "sysv"
    return options
