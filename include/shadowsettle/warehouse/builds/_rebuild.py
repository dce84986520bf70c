"""A build after the rules have changed. It works out again only what the change reaches, beside the live work."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

import psycopg

from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds import (
    _beside,
    _edited_marts,
    _ownership,
    _swap,
    bank_holidays,
    build_record,
    model_run,
    publish,
)
from shadowsettle.warehouse.builds.scope import LIVE
from shadowsettle.warehouse.project import _fingerprints, dbt, selection

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest
    from dbt.contracts.graph.nodes import ModelNode


@dataclass(frozen=True)
class Rebuild:
    updated: list["ModelNode"]  # what the change does not reach and new files do, brought up to date in place
    remade: list["ModelNode"]  # what the change reaches
    ran: list[str]  # the names of both, and of the models that were made on the way


@contextmanager
def swapped_in(
    settings: Settings, connection: psycopg.Connection, project: dbt.Project, build_id: int, since: int
) -> Iterator[Rebuild]:
    """Builds, and opens the transaction in which the new work is live and the marts have their new columns.

    Until that commits, the live work has been changed only by models that are as they were last published. So after
    a failure the next build can add to it, whether the edit is mended or undone.
    """
    manifest = project.manifest
    model_run._decide_ownership(settings, connection, project)
    fingerprints = _fingerprints.of_project(project, settings)
    published = build_record._model_fingerprints(connection, since) or {}
    remade = _fingerprints.reached(manifest, fingerprints, _still_stored(connection, manifest, published))
    _swap.check(connection, manifest, remade)
    _edited_marts.removed(connection, manifest)
    if any(_fingerprints.reads_source(manifest, manifest.nodes[key], "ops", "bank_holidays") for key in remade):
        bank_holidays.store(connection)
    updated = []
    if since:
        updated = model_run._run(settings, project, LIVE, build_record.tables_added_to(connection, since), remade)
    try:
        built = []
        tests = _fingerprints.tests_due(manifest, fingerprints, published, remade)
        if remade or tests:
            pending = {model.unique_id for model in updated}
            built = _beside.build(connection, project, remade, _swap.PREFIX, pending=pending, tests=tests).nodes
        models = [model for key, model in selection.models_in(manifest).items() if key in remade]
        ran = dict.fromkeys(node.name for node in (*updated, *built) if node.resource_type.value == "model")
        with connection.transaction():
            _swap.swap(connection, manifest, remade)
            _edited_marts.reshape(connection, manifest, publish.marts_among(models))
            build_record._store_model_fingerprints(connection, build_id, fingerprints)
            yield Rebuild(updated, models, list(ran))
    finally:
        with suppress(ShadowsettleError, psycopg.Error):  # The next build tries again.
            _beside.drop(connection, _swap.PREFIX)
            _ownership.forget_missing(connection)


def _still_stored(connection: psycopg.Connection, manifest: "Manifest", published: Mapping[str, str]) -> dict[str, str]:
    """Leaves out a model whose table or mart has been dropped by hand, so that it is made again."""
    present = {(each.schema, each.name) for each in _ownership.made(connection)}
    lost = {
        key
        for key, node in selection._buildable(manifest).items()
        if (node.config.materialized in ("seed", "table", "incremental") and (node.schema, node.alias) not in present)
        or (node.config.schema == "unpublished" and node.relation_name and (LIVE, node.alias) not in present)
    }
    return {key: value for key, value in published.items() if key not in lost}
