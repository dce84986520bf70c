"""What every benchmark needs: a home that is thrown away, timed commands, and a report of the machine."""

import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

SAMPLE_SECONDS = 0.5


class Home:
    """Runs `shadowsettle` as a user does, with the default settings and the embedded PostgreSQL."""

    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        self.path = scratch / "home"
        self.peak_bytes = 0  # of the largest process during the last command, the server's included
        self._environment = {name: value for name, value in os.environ.items() if not name.startswith("SHADOWSETTLE_")}
        self._environment["SHADOWSETTLE_HOME"] = str(self.path)

    def set(self, setting: str, value: str | Path) -> None:
        self._environment[f"SHADOWSETTLE_{setting.upper()}"] = str(value)

    def run(self, *arguments: str | Path) -> float:
        """Returns the seconds that the command took, by the clock."""
        command = [Path(sys.executable).with_name("shadowsettle"), *arguments]
        self.peak_bytes = 0
        start = time.perf_counter()
        with subprocess.Popen(command, env=self._environment, stdout=subprocess.DEVNULL) as process:
            while process.returncode is None:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(SAMPLE_SECONDS)
                self._sample_memory(process.pid)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        return time.perf_counter() - start

    def count(self, query: str) -> int:
        """Asks the warehouse, so that a benchmark can check that the work was done."""
        script = (
            "import sys; from shadowsettle.settings import load_settings;"
            "from shadowsettle.warehouse.database.connection import connect;"
            "print(connect(load_settings()).execute(sys.argv[1]).fetchone()[0])"
        )
        return int(subprocess.check_output([sys.executable, "-c", script, query], env=self._environment))

    def _sample_memory(self, command_pid: int) -> None:
        """Resident memory, which for a server process counts the shared buffers that it has touched."""
        roots = [command_pid]
        with suppress(OSError, IndexError):
            roots.append(int((self.path / "postgres" / "data" / "postmaster.pid").read_text().split()[0]))
        for pid in roots:
            with suppress(psutil.Error):
                root = psutil.Process(pid)
                for process in (root, *root.children(recursive=True)):
                    self.peak_bytes = max(self.peak_bytes, process.memory_info().rss)


@contextmanager
def fresh_home() -> Iterator[Home]:
    """A home whose server is running and migrated, so that neither is timed."""
    with tempfile.TemporaryDirectory(prefix="shadowsettle-") as scratch:
        Path(scratch).chmod(0o755)  # PostgreSQL runs as another user when this is root
        home = Home(Path(scratch))
        try:
            home.count("select 1")
            yield home
        finally:
            home.run("down")


def write(path: Path, first_line: str, lines: Iterable[str]) -> Path:
    with path.open("w") as file:
        file.write(f"{first_line}\n")
        file.writelines(f"{line}\n" for line in lines)
    return path


def at_most(figure: float, target: float, unit: str) -> str:
    return _judged(figure, unit, f"at most {target:g}", figure <= target)


def at_least(figure: float, target: float, unit: str) -> str:
    return _judged(figure, unit, f"at least {target:g}", figure >= target)


def _judged(figure: float, unit: str, target: str, is_met: bool) -> str:
    return f"{figure:.2f} {unit} (target {target}: {'met' if is_met else 'MISSED'})"


def report(figures: dict[str, str]) -> None:
    machine = {
        "machine": f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}",
        "load average": ", ".join(f"{load:.2f}" for load in os.getloadavg()),
    }
    width = max(map(len, figures | machine)) + 2
    for name, value in (figures | machine).items():
        print(f"{name:<{width}}{value}", flush=True)
