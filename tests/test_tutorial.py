"""Runs the tutorial's commands as they are written, and compares what they print with what the page shows."""

import os
import re
import subprocess
import sys
from pathlib import Path

PAGE = Path(__file__).parents[1] / "docs" / "tutorial.md"
STEPS = re.findall(r"^```sh\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", PAGE.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def shell(script, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path}
    return subprocess.run(
        ["bash", "-ec", script], cwd=folder, env=environment, capture_output=True, encoding="utf-8", timeout=600
    )


def is_shown(shown, printed):
    """Line by line, whatever the spacing. A line that is only … stands for any lines."""
    lines = [" ".join(line.split()) for line in shown.splitlines()]
    pattern = "".join(r"(?:.*\n)*?" if line == "…" else re.escape(line) + "\n" for line in lines)
    return bool(re.fullmatch(pattern, "".join(" ".join(line.split()) + "\n" for line in printed.splitlines())))


def test_a_wrong_or_missing_line_is_noticed():
    assert is_shown("…\nb  1\n", "a\nb 1\n")
    assert not is_shown("…\nb 1\n", "a\nb 2\n")
    assert not is_shown("b 1\n", "a\nb 1\n")


def test_each_step_prints_what_the_page_shows(tmp_path):
    assert len(STEPS) == PAGE.read_text("utf-8").count("```sh") > 0
    differences = []
    try:
        for script, shown in STEPS:
            done = shell(script, tmp_path)
            print(done.stdout)
            assert done.returncode == 0, script + done.stdout + done.stderr
            if not is_shown(shown, done.stdout):
                differences.append(f"{script}\nThe page shows:\n{shown}\nIt printed:\n{done.stdout}")
    finally:
        shell("shadowsettle down", tmp_path)
    assert not differences, "\n".join(differences)
