"""What an edit to the rules does to the published marts, apart from their rows."""

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

import psycopg
from psycopg.sql import SQL, Identifier

from shadowsettle.errors import ShadowsettleError
from shadowsettle.warehouse.builds import _ownership, build_record, publish
from shadowsettle.warehouse.builds.scope import LIVE
from shadowsettle.warehouse.database import _catalog
from shadowsettle.warehouse.project import selection

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest
    from dbt.contracts.graph.nodes import ModelNode


def removed(connection: psycopg.Connection, manifest: "Manifest") -> list[_ownership.Relation]:
    """The published marts that have no model any more. Left in place, they would look right and never change."""
    names = {mart.alias for mart in _all_marts(manifest)}
    ours = _ownership.made(connection)
    marts = [each for each in ours if each.schema == LIVE and each.name not in names]
    oids = {each.oid for each in ours}
    for mart in marts:
        if theirs := sorted({name for oid, name in _catalog.dependents(connection, [mart.oid]) if oid not in oids}):
            raise ShadowsettleError(
                f"The rules no longer have the mart {mart.name}, but these depend on it: {_catalog.listed(theirs)}. "
                "Drop them, or put its model back. The marts are as they were."
            )
    return marts


def reshape(connection: psycopg.Connection, manifest: "Manifest", remade: Sequence["ModelNode"]) -> None:
    """Shapes the remade marts, renews the others' descriptions, and drops the removed ones."""
    try:
        with connection.transaction():
            publish.shape(connection, remade, LIVE)
    except ShadowsettleError:
        _drop_views_in_the_way(connection, manifest, remade)
        publish.shape(connection, remade, LIVE)
    shaped = {mart.unique_id for mart in remade}
    for mart in _all_marts(manifest):
        if mart.unique_id not in shaped:
            publish._describe(connection, mart, LIVE, mart.config.materialized)
    if marts := removed(connection, manifest):
        _ownership.drop(connection, _ownership._with_dependents(connection, marts, _ownership.made(connection)))
        for each in marts:
            build_record.log(connection, LIVE, "dropped", f"Dropped the mart {each.name}, which has no model now.")


def _all_marts(manifest: "Manifest") -> list["ModelNode"]:
    return publish.marts_among([model for model in selection.models_in(manifest).values() if model.relation_name])


def _drop_views_in_the_way(connection: psycopg.Connection, manifest: "Manifest", remade: Sequence["ModelNode"]) -> None:
    """Postgres will not change a column under a view. Ours are made again, unless a user's view stands on them."""
    ours = _ownership.made(connection)
    published = {each.name: each for each in ours if each.schema == LIVE}
    altered = [published[mart.alias] for mart in remade if mart.alias in published and _is_altered(connection, mart)]
    replaceable = {mart.alias for mart in remade} | {each.name for each in removed(connection, manifest)}
    views = {each.oid: each for name, each in published.items() if each.kind == "v" and name in replaceable}

    def drop_views_over(oid: int) -> None:
        for reader in {reader for reader, _ in _catalog.dependents(connection, [oid]) if reader in views}:
            drop_views_over(reader)
            with suppress(psycopg.errors.DependentObjectsStillExist), connection.transaction():
                connection.execute(SQL("drop view if exists {}").format(Identifier(LIVE, views[reader].name)))

    for mart in altered:
        drop_views_over(mart.oid)


def _is_altered(connection: psycopg.Connection, mart: "ModelNode") -> bool:
    """Whether it changes in any way but gaining columns, which a view can do only at its end."""
    old, new = (list(publish._column_types(connection, Identifier(s, mart.alias)).items()) for s in (LIVE, mart.schema))
    query = "select from pg_class where oid = %s::regclass and relkind = 'v'"
    was_view = connection.execute(query, [Identifier(LIVE, mart.alias).as_string()]).rowcount > 0
    if was_view != (mart.config.materialized == "view"):
        return True
    return old != new[: len(old)] if was_view else not set(old) <= set(new)
