"""A program written against a release still finds everything. test_stored.py checks the marts, which need a build."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from released import offered
from shadowsettle import __version__
from shadowsettle.cli import app

NEVER_OFFERED = [
    "command shadowsettle juggle(*)",
    "command shadowsettle run(paths= * --juggle=)",
    "route GET /juggle",
    "setting juggle",
    "dag juggle",
    "python shadowsettle.juggle:juggle()",
    "python shadowsettle.settings:juggle()",
    "python shadowsettle.settings:load_settings(juggle)",
]


def test_everything_is_still_offered(release, tmp_path):
    """Some made-up lines are added to the list, and they alone must be found lacking."""
    promised, result = tmp_path / "promised.txt", tmp_path / "lacking.txt"
    promised.write_text((release / "offered.txt").read_text() + "\n".join(NEVER_OFFERED))
    environment = os.environ | {"AIRFLOW_HOME": str(tmp_path), "SHADOWSETTLE_HOME": str(tmp_path / "home")}
    subprocess.run([sys.executable, offered.__file__, promised, result], env=environment, check=True)
    lacking = result.read_text().splitlines()
    assert [line for line in lacking if "juggle" not in line] == []
    assert len(lacking) == len(NEVER_OFFERED)


@pytest.mark.parametrize(
    ("now", "is_accepted"),
    [
        ("a b= * c=", True),
        ("a= b= d= * e= c=", True),
        ("a b= c=", True),
        ("b= a * c=", False),
        ("a d= b= * c=", False),
        ("a b * c=", False),
        ("a * b= c=", False),
        ("a b=", False),
        ("a b= * c= d", False),
    ],
)
def test_arguments_may_only_be_added_last_and_with_defaults(now, is_accepted):
    assert offered.accepts(now.split(), ["a", "b=", "*", "c="]) == is_accepted


def test_version_is_printed_and_heads_the_changelog():
    result = CliRunner().invoke(app, ["--version"])
    assert (result.exit_code, result.output) == (0, f"shadowsettle {__version__}\n")
    changelog = (Path(__file__).parents[2] / "CHANGELOG.md").read_text()
    assert changelog.split("\n## ")[1].split()[0] == __version__
