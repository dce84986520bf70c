"""Runs the made-up supplier's files through the real DAGs."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from rich.console import Console

from shadowsettle.demo.files import write_files
from shadowsettle.orchestration import run_dags_once
from shadowsettle.reports.summary import print_summary
from shadowsettle.settings import Settings


def run_demo(settings: Settings, scale: int, seed: int) -> None:
    """Put the demo's files in the inbox, run `ingest` and `settle` under Airflow, and print the findings."""
    console = Console(highlight=False)
    settings.home.mkdir(parents=True, exist_ok=True)
    settings.inbox.mkdir(parents=True, exist_ok=True)
    # Written aside and then moved, so that the inbox only ever holds whole files.
    with console.status("Making up a supplier"), TemporaryDirectory(dir=settings.home) as folder:
        write_files(Path(folder), scale, seed)
        paths = sorted(Path(folder).iterdir())
        for path in paths:
            shutil.move(path, settings.inbox / path.name)
    console.print(f"A made-up supplier's October 2026, in {len(paths)} files. Its rates, prices and")
    console.print("load profiles are made up too, and its bills carry planted errors.")
    run_dags_once(settings, ["ingest", "settle"])
    print_summary(settings, console)
