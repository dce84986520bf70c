"""Builds models from nothing in schemas of their own, beside the live work, which it only reads.

With the prefix `trial`, intermediate.int_meters is built as trial_intermediate.int_meters. Of what the remade models
read, seeds, incremental models and marts come from the live work, where they are whole. The other tables hold only a
slice there, and the views name the live build, so both are made again. The caller holds the build lock.
"""

import copy
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import psycopg
from psycopg.sql import SQL, Composable, Identifier

from shadowsettle.warehouse.builds import _ownership, _progress
from shadowsettle.warehouse.builds._ownership import Name
from shadowsettle.warehouse.builds.scope import LAYERS, LIVE
from shadowsettle.warehouse.project import dbt, selection

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest

BUILDS = ("ops", "builds")


@dataclass(frozen=True)
class Beside:
    manifest: "Manifest"  # a copy of the project's, in which each node and source names the relation to use
    nodes: list[Any]  # the models and seeds to build, from that copy
    is_all: bool
    tests: list[Any]  # those to run besides the tests that read only those nodes


def build(
    connection: psycopg.Connection,
    project: dbt.Project,
    remade: Collection[str] | None,
    prefix: str,
    sources: Mapping[Name, Name] | None = None,
    pending: Collection[str] = (),
    tests: Collection[str] = (),
) -> Beside:
    """Drops what the prefix's schemas held, then builds and tests there. The arguments are those of `prepare`."""
    drop(connection, prefix)
    beside = prepare(connection, project.manifest, remade, prefix, sources, pending, tests)
    run(project, beside)
    return beside


def run(project: dbt.Project, beside: Beside, title: str = "Building beside the marts") -> None:
    _progress.run(project, title, [*beside.nodes, *beside.tests], is_all=beside.is_all, beside=beside.manifest)


def prepare(
    connection: psycopg.Connection,
    manifest: "Manifest",
    remade: Collection[str] | None,
    prefix: str,
    sources: Mapping[Name, Name] | None = None,
    pending: Collection[str] = (),
    tests: Collection[str] = (),
) -> Beside:
    """Claims the names and makes the schemas, ready for dbt to run with --full-refresh.

    `remade` has the unique ids of models and seeds, or is None for all. `sources` points a source's schema and table
    at another's. `pending` has the ids of the marts whose new slice is built but not yet published. `tests` has the ids
    of tests that must run, each of which is given all that it reads whole.
    """
    nodes = selection._buildable(manifest)
    made = set(nodes) if remade is None else needed(manifest, [*remade, *tests]) - set(tests)
    read = {parent for key in (*made, *tests) for parent in manifest.nodes[key].depends_on_nodes if parent in nodes}
    read -= made
    marts = {key for key in read if nodes[key].config.schema == "unpublished"}
    builds = (schema_of(prefix, "ops"), "builds")
    moved = _redirected(manifest, made | marts, prefix, {**(sources or {}), BUILDS: builds})
    views = {builds: _as_full_build(connection, (sources or {}).get(BUILDS, BUILDS))}
    for key in marts:
        views[moved.nodes[key].schema, nodes[key].alias] = _whole_mart(connection, nodes[key], key in pending)
    to_build = [moved.nodes[key] for key in sorted(made)]
    names = [*_ownership._names([node for node in to_build if node.relation_name]), *views]
    _ownership.claim_names(connection, names)
    _ownership.claim_stored_failures(connection, manifest)
    for schema in {schema for schema, _ in names}:
        connection.execute(SQL("create schema if not exists {}").format(Identifier(schema)))
    for name, query in views.items():
        connection.execute(SQL("create or replace view {} as {}").format(Identifier(*name), query))
    return Beside(moved, to_build, len(made) == len(nodes), [moved.nodes[key] for key in sorted(tests)])


def needed(manifest: "Manifest", remade: Collection[str]) -> set[str]:
    """The remade nodes, and those that they read which are not whole in the live work."""
    nodes = selection._buildable(manifest)

    def not_whole(key: str) -> list[str]:
        parents = manifest.nodes[key].depends_on_nodes
        return [parent for parent in parents if parent in nodes and not _is_whole(nodes[parent])]

    return selection._walk(remade, not_whole)


def schema_of(prefix: str, live_schema: str) -> str:
    return f"{prefix}_{live_schema}"


def drop(connection: psycopg.Connection, prefix: str) -> None:
    """Drops all that was built under the prefix, whether or not its build ended."""
    query = "select distinct schema_name from ops.made_relations where schema_name = any(%s)"
    names = [schema_of(prefix, schema) for schema in (*LAYERS, "ops")]
    if schemas := [name for (name,) in connection.execute(query, [names])]:
        _ownership.drop_made(connection, schemas)
        for schema in schemas:
            _ownership.drop_schema_if_empty(connection, schema)


def _is_whole(node: Any) -> bool:
    kind = node.config.materialized
    return kind in ("seed", "incremental") or (kind == "table" and node.config.schema == "unpublished")


def _redirected(manifest: "Manifest", keys: Collection[str], prefix: str, sources: Mapping[Name, Name]) -> "Manifest":
    """dbt keeps compiled SQL on a node and would use it again, so each node is copied without it."""
    moved = replace(
        manifest,
        nodes={key: copy.copy(node) for key, node in manifest.nodes.items()},
        sources={key: copy.copy(source) for key, source in manifest.sources.items()},
    )
    node: Any
    for key, node in moved.nodes.items():
        if node.resource_type.value != "seed":
            node.compiled, node.compiled_code, node.extra_ctes_injected, node.extra_ctes = False, None, False, []
            node._pre_injected_sql = None
        if key in keys:
            node.schema = schema_of(prefix, node.schema)
            node.relation_name = node.relation_name and Identifier(node.database, node.schema, node.alias).as_string()
    for source in moved.sources.values():
        if other := sources.get((source.schema, source.identifier)):
            source.schema, source.identifier = other
            source.relation_name = Identifier(str(source.database), *other).as_string()
    moved.build_flat_graph()
    return moved


def _as_full_build(connection: psycopg.Connection, builds: Name) -> Composable:
    """To a build that adds to no earlier one, every file and decision is new, which puts everything in the slice."""
    columns = [
        SQL("0::bigint as since_build_id") if name == "since_build_id" else Identifier(name)
        for name in _columns(connection, builds)
    ]
    return SQL("select {} from {}").format(SQL(", ").join(columns), Identifier(*builds))


def _whole_mart(connection: psycopg.Connection, mart: Any, is_pending: bool) -> Composable:
    """The mart's rows as they will be published, in the model's order of columns."""
    columns = SQL(", ").join(map(Identifier, _columns(connection, (mart.schema, mart.alias))))
    published = SQL("select {} from {} as mart").format(columns, Identifier(LIVE, mart.alias))
    built = SQL("select {} from only {}").format(columns, Identifier(mart.schema, mart.alias))
    meta = mart.config.meta
    if not is_pending:
        return published
    if "slice" not in meta:
        return built
    matches = SQL(" and ").join(SQL("mart.{0} = slice.{0}").format(Identifier(key)) for key in meta["slice_by"])
    return SQL("{} where not exists (select from {} as slice where {}) union all {}").format(
        published, Identifier("intermediate", meta["slice"]), matches, built
    )


def _columns(connection: psycopg.Connection, relation: Name) -> list[str]:
    no_rows = connection.execute(SQL("select * from {} limit 0").format(Identifier(*relation)), prepare=False)
    return [column.name for column in no_rows.description or ()]
