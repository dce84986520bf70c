"""Follows dbt through a build: a progress bar on a terminal, and each model's time and rows in the log."""

import logging
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from rich.console import Console
from rich.progress import Progress

from shadowsettle.warehouse.project import dbt

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest

log = logging.getLogger("shadowsettle.build")


def run(
    project: dbt.Project, title: str, nodes: Sequence[Any], *, is_all: bool, beside: "Manifest | None" = None
) -> None:
    """Builds and tests the nodes. With the manifest of a build beside the live work, they are built from nothing."""
    waiting = {node.unique_id: node.name for node in nodes if node.config.materialized != "ephemeral"}
    if not waiting:
        return
    console = Console(stderr=True)
    with Progress(console=console, transient=True, redirect_stdout=False, disable=not console.is_terminal) as progress:
        task = progress.add_task(title, total=len(waiting))

        def follow(outcome: dbt._Outcome) -> None:
            if name := waiting.get(outcome.unique_id):
                progress.advance(task)
                rows = "" if outcome.rows is None else f", {outcome.rows:,} row{'' if outcome.rows == 1 else 's'}"
                status = "" if outcome.status == "success" else f", {outcome.status}"
                log.info("%s: %.2f s%s%s", name, outcome.seconds, rows, status)

        project._build(None if is_all else list(waiting.values()), follow, beside)
