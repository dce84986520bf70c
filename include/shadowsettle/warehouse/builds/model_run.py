"""Runs a build's models in its work schemas, with a progress bar on standard error."""

from collections.abc import Collection
from contextlib import suppress
from typing import TYPE_CHECKING

import psycopg
from rich.console import Console
from rich.progress import Progress

from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds import _ownership, _whole_marts, bank_holidays
from shadowsettle.warehouse.builds.scope import LIVE, work_schemas
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.project import _slice_rules, dbt, selection

if TYPE_CHECKING:
    from dbt.contracts.graph.nodes import ModelNode


def run_models(settings: Settings, schema: str, source_tables: Collection[str] | None) -> list["ModelNode"]:
    """Runs and tests the models that the tables reach, or with None every model from nothing."""
    console = Console(stderr=True)
    with Progress(console=console, transient=True, redirect_stdout=False, disable=not console.is_terminal) as progress:
        task = progress.add_task(f"Building {schema}", total=None)
        project = dbt.Project(settings, schema)
        _slice_rules.check(project)
        if source_tables is None:
            models = list(selection.models_in(project.manifest).values())
        else:
            models = selection.models_reached(project.manifest, source_tables)
            models = _whole_marts.with_readers(project, models)
        with connect(settings) as connection:
            _decide_ownership(settings, connection, project if schema == LIVE else None)
            if source_tables is None:
                drop_work_schemas(connection, schema)
                bank_holidays.store(connection)
            _ownership.claim_build(connection, schema, project.manifest, None if source_tables is None else models)
        waiting = {model.unique_id for model in models if model.config.materialized != "ephemeral"}
        progress.update(task, total=len(waiting))
        if models:
            names = None if source_tables is None else [model.name for model in models]
            try:
                with _whole_marts.made_whole(settings, project, [] if names is None else models):
                    project.build(names, lambda node: progress.advance(task, node in waiting))
            finally:
                with suppress(ShadowsettleError, psycopg.Error), connect(settings) as connection:
                    _ownership.forget_missing(connection)
    return models


def drop_work_schemas(connection: psycopg.Connection, schema: str) -> None:
    """Drops what builds made there. The live schemas themselves stay, with their grants."""
    if _ownership.has_undecided(connection):
        return  # It takes the dbt project to tell what is ours, so run_models does this.
    _ownership.drop_made(connection, work_schemas(schema))
    if schema != LIVE:
        for name in work_schemas(schema):
            _ownership.drop_schema_if_empty(connection, name)


def _decide_ownership(settings: Settings, connection: psycopg.Connection, live: dbt.Project | None = None) -> None:
    """Needed once, after an upgrade from a release that did not list what it made."""
    if _ownership.has_undecided(connection):
        _ownership.decide(connection, (live or dbt.Project(settings, LIVE)).manifest)
