"""What every benchmark needs: a home that is thrown away, timed commands, and a report of the machine."""

import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


class Home:
    """Runs `shadowsettle` as a user does, with the default settings and the embedded PostgreSQL."""

    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        self.path = scratch / "home"
        self._environment = {name: value for name, value in os.environ.items() if not name.startswith("SHADOWSETTLE_")}
        self._environment["SHADOWSETTLE_HOME"] = str(self.path)

    def run(self, *arguments: str | Path) -> float:
        """Returns the seconds that the command took, by the clock."""
        command = [Path(sys.executable).with_name("shadowsettle"), *arguments]
        start = time.perf_counter()
        subprocess.run(command, env=self._environment, stdout=subprocess.DEVNULL, check=True)
        return time.perf_counter() - start

    def count(self, query: str) -> int:
        """Asks the warehouse, so that a benchmark can check that the work was done."""
        script = (
            "import sys; from shadowsettle.settings import load_settings;"
            "from shadowsettle.warehouse.connection import connect;"
            "print(connect(load_settings()).execute(sys.argv[1]).fetchone()[0])"
        )
        return int(subprocess.check_output([sys.executable, "-c", script, query], env=self._environment))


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


def report(figures: dict[str, str]) -> None:
    machine = {
        "machine": f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}",
        "load average": ", ".join(f"{load:.2f}" for load in os.getloadavg()),
    }
    for name, value in (figures | machine).items():
        print(f"{name:<16}{value}")
