"""Runs a build's models in its work schemas."""

from collections.abc import Collection
from contextlib import suppress
from typing import TYPE_CHECKING

import psycopg

from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds import _ownership, _progress, _whole_marts, bank_holidays, build_record
from shadowsettle.warehouse.builds.scope import LIVE, work_schemas
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.project import _slice_rules, dbt, selection

if TYPE_CHECKING:
    from dbt.contracts.graph.nodes import ModelNode


def run_models(settings: Settings, schema: str, source_tables: Collection[str] | None) -> list["ModelNode"]:
    """Runs and tests the models that the tables reach, or with None every model from nothing."""
    return _run(settings, _parsed(settings, schema), schema, source_tables)


def _parsed(settings: Settings, schema: str) -> dbt.Project:
    """Whatever is wrong with the project that can be found without running it is found here, before any drop."""
    project = dbt.Project(settings, schema)
    _slice_rules.check(project)
    return project


def _run(
    settings: Settings,
    project: dbt.Project,
    schema: str,
    source_tables: Collection[str] | None,
    left_out: Collection[str] = (),
) -> list["ModelNode"]:
    """`left_out` has the ids of models that are about to be made again from nothing, with all that reads them."""
    if source_tables is None:
        models = list(selection.models_in(project.manifest).values())
    else:
        models = _whole_marts.with_readers(project, selection.models_reached(project.manifest, source_tables))
        models = [model for model in models if model.unique_id not in left_out]
    with connect(settings) as connection:
        _decide_ownership(settings, connection, project if schema == LIVE else None)
        if source_tables is None:
            drop_work_schemas(connection, schema)
            bank_holidays.store(connection)
        _ownership.claim_build(connection, schema, project.manifest, None if source_tables is None else models)
        if models:
            build_record._mark_work_touched(connection, schema)
    nodes = list(selection._buildable(project.manifest).values()) if source_tables is None else models
    try:
        with _whole_marts.made_whole(settings, project, [] if source_tables is None else models):
            _progress.run(project, f"Building {schema}", nodes, is_all=source_tables is None)
    finally:
        with suppress(ShadowsettleError, psycopg.Error), connect(settings) as connection:
            _ownership.forget_missing(connection)
    return models


def drop_work_schemas(connection: psycopg.Connection, schema: str) -> None:
    """Drops what builds made there. The live schemas themselves stay, with their grants."""
    if _ownership.has_undecided(connection):
        return  # It takes the dbt project to tell what is ours, so run_models does this.
    build_record._mark_work_dropped(connection, schema)
    _ownership.drop_made(connection, work_schemas(schema))
    if schema != LIVE:
        for name in work_schemas(schema):
            _ownership.drop_schema_if_empty(connection, name)


def _decide_ownership(settings: Settings, connection: psycopg.Connection, live: dbt.Project | None = None) -> None:
    """Needed once, after an upgrade from a release that did not list what it made."""
    if _ownership.has_undecided(connection):
        _ownership.decide(connection, (live or dbt.Project(settings, LIVE)).manifest)
