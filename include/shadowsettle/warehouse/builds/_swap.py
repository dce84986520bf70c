"""Puts what was built beside the live work in its place. The caller's transaction makes that all or nothing."""

from collections.abc import Collection
from typing import TYPE_CHECKING

import psycopg
from psycopg.sql import SQL, Identifier

from shadowsettle.warehouse.builds import _beside, _ownership
from shadowsettle.warehouse.builds.scope import LAYERS, LIVE
from shadowsettle.warehouse.project import selection

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest

PREFIX = "rebuild"
PARTITIONS = "select relid::text from pg_partition_tree(%s::regclass) where level > 0"


def check(connection: psycopg.Connection, manifest: "Manifest", remade: Collection[str]) -> list[_ownership.Relation]:
    """Refuses a swap that would harm what is not ours. Gives the live relations that it replaces or no longer needs."""
    nodes = selection._buildable(manifest)
    _ownership.claim_build(connection, LIVE, manifest, [nodes[key] for key in remade if nodes[key].relation_name])
    kept = set(_ownership._names([node for key, node in nodes.items() if key not in remade]))
    replaced = set(_ownership._names([nodes[key] for key in remade]))
    ours = _ownership.made(connection)
    going = [
        each
        for each in ours
        if (each.schema, each.name) in replaced or (each.schema in LAYERS and (each.schema, each.name) not in kept)
    ]
    return _ownership._with_dependents(connection, going, ours)


def swap(connection: psycopg.Connection, manifest: "Manifest", remade: Collection[str]) -> None:
    _ownership.drop(connection, check(connection, manifest, remade))
    kinds = {(each.schema, each.name): each.kind for each in _ownership.made(connection)}
    nodes = selection._buildable(manifest)
    # An update drops the views over each table that it makes, so a view that did not change may be missing too.
    built = [nodes[key] for key in _beside.needed(manifest, remade) if nodes[key].relation_name]
    names = [name for name in _ownership._names(built) if name not in kinds]
    connection.execute(_ownership.NOTE, _ownership._columns(names))
    for schema in {*LAYERS, *(schema for schema, _ in names)}:
        if not connection.execute("select from pg_namespace where nspname = %s", [schema]).rowcount:
            connection.execute(SQL("create schema {}").format(Identifier(schema)))
        connection.execute(_ownership.NOTE, [[schema], [""]])
    views = []
    for schema, name in names:
        aside = (_beside.schema_of(PREFIX, schema), name)
        relation = Identifier(*aside).as_string()
        parts = connection.execute(PARTITIONS, [relation]).fetchall() if kinds.get(aside) == "p" else []
        for each in (relation, *(part for (part,) in parts)):
            connection.execute(SQL("alter table {} set schema {}").format(SQL(each), Identifier(schema)))
        if kinds.get(aside) == "v":
            views.append(Identifier(schema, name))
    _repoint(connection, views)


def _repoint(connection: psycopg.Connection, views: list[Identifier]) -> None:
    """A view that has moved still reads whatever stayed behind, so it is defined again over the live relations."""
    search_path = connection.execute("show search_path").fetchall()[0][0]
    connection.execute("set local search_path = pg_catalog")  # so that a definition names every schema
    for view in views:
        query = aside = connection.execute("select pg_get_viewdef(%s::regclass)", [view.as_string()]).fetchall()[0][0]
        for schema in (*LAYERS, "ops"):
            query = query.replace(f"{_beside.schema_of(PREFIX, schema)}.", f"{schema}.")
        if query != aside:
            connection.execute(SQL("create or replace view {} as {}").format(view, SQL(query)))
    connection.execute("select set_config('search_path', %s, true)", [search_path])
