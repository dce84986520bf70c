"""Runs a build's models in its work schemas, with a progress bar on standard error."""

from collections.abc import Collection
from typing import TYPE_CHECKING

import psycopg
from psycopg.sql import SQL, Identifier
from rich.console import Console
from rich.progress import Progress

from shadowsettle.settings import Settings
from shadowsettle.warehouse import bank_holidays, dbt, selection
from shadowsettle.warehouse.connection import connect
from shadowsettle.warehouse.scope import work_schemas

if TYPE_CHECKING:
    from dbt.contracts.graph.nodes import ModelNode


def run_models(settings: Settings, schema: str, source_tables: Collection[str] | None) -> list["ModelNode"]:
    """Runs and tests the models that the tables reach, or with None every model from nothing."""
    console = Console(stderr=True)
    with Progress(console=console, transient=True, redirect_stdout=False, disable=not console.is_terminal) as progress:
        task = progress.add_task(f"Building {schema}", total=None)
        project = dbt.Project(settings, schema)
        if source_tables is None:
            with connect(settings) as connection:
                bank_holidays.store(connection)
            models = list(selection.models_in(project.manifest).values())
        else:
            models = selection.models_reached(project.manifest, source_tables)
        waiting = {model.unique_id for model in models if model.config.materialized != "ephemeral"}
        progress.update(task, total=len(waiting))
        if models:
            names = None if source_tables is None else [model.name for model in models]
            project.build(names, lambda node: progress.advance(task, node in waiting))
    return models


def drop_work_schemas(connection: psycopg.Connection, schema: str) -> None:
    for name in work_schemas(schema):
        connection.execute(SQL("drop schema if exists {} cascade").format(Identifier(name)))
