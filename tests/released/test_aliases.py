"""A module that has moved is still found at its released path, as the very same module."""

import re
import subprocess
import sys
from importlib import import_module
from importlib.util import find_spec

import pytest

from shadowsettle._aliases import MOVED, PREFIX


@pytest.mark.parametrize("statement", ["import {package}.{name} as module", "from {package} import {name} as module"])
def test_released_path_gives_the_same_module(statement):
    """A new process is used, so that each import is the first by its path, as it is in a user's program."""
    program = ["import sys"]
    for released, present in MOVED.items():
        package, _, name = (PREFIX + released).rpartition(".")
        program += [
            statement.format(package=package, name=name),
            f"assert module is sys.modules['{PREFIX}{present}'], '{released}'",
            "print(module.__spec__.name)",
        ]
    result = subprocess.run([sys.executable, "-c", "\n".join(program)], capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    assert result.stdout.split() == [PREFIX + present for present in MOVED.values()]


@pytest.mark.parametrize(
    ("patched", "called"),
    [("readers.dates", "readers.values.dates"), ("readers.values.dates", "readers.dates")],
)
def test_patch_through_one_path_is_seen_through_the_other(patched, called, monkeypatch):
    parse_date = import_module(PREFIX + called).parse_date
    parse_timestamp = import_module(PREFIX + called).parse_timestamp
    monkeypatch.setattr(f"{PREFIX}{patched}.parse_timestamp", lambda _text: parse_timestamp("2024-02-29"))
    assert parse_date("2023-10-29").isoformat() == "2024-02-29"


def test_every_released_module_imports(release, tmp_path, monkeypatch):
    monkeypatch.setenv("AIRFLOW_HOME", str(tmp_path))  # Importing Airflow writes files there.
    modules = set(re.findall(r"^python ([\w.]+):", (release / "offered.txt").read_text(), re.MULTILINE))
    assert "shadowsettle.settings" in modules
    subprocess.run([sys.executable, "-c", f"import {', '.join(sorted(modules))}"], check=True)


def test_path_that_was_never_released_is_not_found():
    assert find_spec("shadowsettle.readers.juggle") is None
