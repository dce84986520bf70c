"""`shadowsettle dbt`: runs a user's dbt command in the development schemas, on whole data."""

import copy
from collections.abc import Callable, Collection, Sequence
from typing import TYPE_CHECKING, Any

import psycopg
from psycopg.sql import SQL, Identifier

from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds import _beside, _ownership, build_record
from shadowsettle.warehouse.builds.scope import LIVE
from shadowsettle.warehouse.database import _catalog
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.project import dbt, selection
from shadowsettle.warehouse.trials import _edits, _role, _sample, _workspace
from shadowsettle.warehouse.trials._dbt_command import (
    NEED_NO_PARSE,
    RUNS,
    WRITES,
    Command,
    DevelopmentProject,
    UnparsedProject,
)
from shadowsettle.warehouse.trials._inputs import Inputs
from shadowsettle.warehouse.trials._workspace import DEVELOPMENT, SCRATCH, is_mart, layer_of

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest

NOT_TO_BE_RUN = "{{ exceptions.raise_compiler_error('This is live, and dbt may only read it here.') }}"

Say = Callable[[str], None]


def run_dbt(settings: Settings, words: Sequence[str], accounts: Sequence[str], sample_size: int, say: Say) -> int:
    """Returns dbt's exit status."""
    command = Command.of(words)
    if not command.name:
        return command.explain()
    if command.name in NEED_NO_PARSE:
        unparsed = UnparsedProject(settings, DEVELOPMENT)
        return unparsed.run(command, unparsed.manifest)
    if command.name not in RUNS:
        return _run_without_building(settings, command, say)
    with _workspace.scratch(settings, DEVELOPMENT) as inputs:
        is_sample = bool(accounts or sample_size)
        if is_sample:
            say(f"Using only the data of {_catalog.listed(_sample.narrow(inputs, accounts, sample_size))}.")
        project = DevelopmentProject(settings, DEVELOPMENT)
        selected = project.selected_by(command)
        written = {key for key in selected if key.partition(".")[0] in WRITES.get(command.name, ())}
        wanted = {*_read_by(project.manifest, selected), *project.named_inline(command)} - written
        stale: Collection[str] = project.manifest.nodes
        if not is_sample and not inputs.published.is_work_ahead:
            stale = _edits.since_published(settings, project, inputs).reached
        manifest = _build_on_the_way(project, inputs, wanted, stale, say)
        own = [manifest.nodes[key] for key in selected if key in written or key.startswith("test.")]
        return _run_in_development(inputs.connection, project, command, manifest, own, say)


def drop_results(settings: Settings) -> list[str]:
    with connect(settings) as connection:
        build_record.lock(connection)
        dropped = _workspace.drop_schemas(connection, DEVELOPMENT) + _workspace.drop_schemas(connection, SCRATCH)
    dbt.forget(settings, DEVELOPMENT)
    return dropped


def _read_by(manifest: "Manifest", selected: Sequence[str]) -> set[str]:
    """A unit test asks the database for the columns of its model's inputs, so those must exist too."""
    unit_tests = [manifest.unit_tests[key] for key in selected if key in manifest.unit_tests]
    tested = {key for test in unit_tests for key in test.depends_on.nodes}
    readers = [manifest.nodes[key] for key in {*selected, *tested} if key in manifest.nodes]
    return {key for node in readers for key in node.depends_on_nodes} | tested


def _build_on_the_way(
    project: DevelopmentProject, inputs: Inputs, wanted: Collection[str], stale: Collection[str], say: Say
) -> "Manifest":
    """Builds whatever the wanted nodes need that is not whole and current in the live work.

    Returns a manifest in which each of them names whole data.
    """
    from dbt.artifacts.resources.v1.config import Hook

    nodes = selection._buildable(project.manifest)

    def lacking(keys: Collection[str]) -> list[str]:
        return [key for key in keys if key in nodes and (key in stale or not _beside._is_whole(nodes[key]))]

    remade = selection._walk(lacking(wanted), lambda key: lacking(nodes[key].depends_on_nodes))
    _put_everything_in_the_slice(project.manifest)
    beside = _workspace.prepare(project, inputs, remade)
    _workspace.confine(inputs.connection, project, say)
    if names := [node.name for node in beside.nodes if node.relation_name]:
        say(f"First building what it reads, with whole data: {len(names):,} of the models and seeds.")
        only_models = ("--resource-type", "model", "seed")
        project.invoke(["build", *dbt.BUILD_FLAGS, *only_models, "--select", *names], beside.manifest)
    manifest = _beside._redirected(beside.manifest, (), SCRATCH, {})
    for key, node in selection._buildable(manifest).items():
        if key not in remade:
            _move(node, LIVE if is_mart(node) else nodes[key].schema)
            node.config = copy.copy(node.config)
            node.config.pre_hook = [Hook(sql=NOT_TO_BE_RUN, transaction=False)]
    return manifest


def _run_in_development(
    connection: psycopg.Connection,
    project: DevelopmentProject,
    command: Command,
    manifest: "Manifest",
    nodes: Sequence[Any],
    say: Say,
) -> int:
    for node in nodes:
        node.config = project.manifest.nodes[node.unique_id].config
        _move(node, _beside.schema_of(DEVELOPMENT, layer_of(node)))
    stores_failures = bool(command.options.get("store_failures"))
    results = [node for node in nodes if node.relation_name or (stores_failures and node.resource_type.value == "test")]
    names = _ownership._names(results)
    _ownership.claim_names(connection, names)
    ours = _ownership.made(connection)
    # dbt would drop these with CASCADE, so this refuses if a user's own view reads one.
    earlier = _ownership._with_dependents(
        connection, [each for each in ours if (each.schema, each.name) in names], ours
    )
    for schema in {schema for schema, _ in names}:
        connection.execute(SQL("create schema if not exists {}").format(Identifier(schema)))
    _workspace.confine(connection, project, lambda _: None)
    try:
        status = project.run(command, manifest)
    finally:
        are_views_stored = _store_views(connection, say)
    shown = {(node.schema, node.alias) for node in results}
    made = [each for each in _ownership.made(connection) if (each.schema, each.name) in shown and each not in earlier]
    if made:
        where = _catalog.listed(sorted(f"{each.schema}.{each.name}" for each in made))
        say(f"The results are in {where}. To drop all results: shadowsettle dbt --drop")
    return status or int(not are_views_stored)


def _put_everything_in_the_slice(manifest: "Manifest") -> None:
    for node in selection._buildable(manifest).values():
        node.config.full_refresh = True


def _move(node: Any, schema: str) -> None:
    node.schema = schema
    node.relation_name = node.relation_name and Identifier(node.database, schema, node.alias).as_string()


def _store_views(connection: psycopg.Connection, say: Say) -> bool:
    """Turns each view into a table of its rows. As a view it would read scratch tables, or stand in a build's way."""
    schemas, role = _workspace.schemas_of(connection, DEVELOPMENT), _role.make(connection)
    views = [each for each in _ownership.made(connection) if each.schema in schemas and each.kind in "vm"]
    stored = []
    with connection.transaction():
        for view in views:
            rows, own = Identifier(view.schema, f"rows_of_{view.oid}"), Identifier(view.schema, view.name)
            try:
                with connection.transaction():
                    connection.execute(SQL("create table {} as table {}").format(rows, own))
                stored.append((rows, view))
            except (psycopg.DataError, psycopg.ProgrammingError) as error:
                say(f"The view {view.name} was made, but reading it failed: {error.diag.message_primary}")
        for view in views:
            kind = SQL(_ownership.KINDS[view.kind])
            connection.execute(SQL("drop {} if exists {} cascade").format(kind, Identifier(view.schema, view.name)))
        for rows, view in stored:
            if role:
                connection.execute(SQL("alter table {} owner to {}").format(rows, Identifier(role)))
            connection.execute(SQL("alter table {} rename to {}").format(rows, Identifier(view.name)))
    return len(stored) == len(views)


def _run_without_building(settings: Settings, command: Command, say: Say) -> int:
    """Such as `ls`, `compile` and `docs`, which keep no build waiting. A `ref` names live rows where they are whole."""
    project = DevelopmentProject(settings, DEVELOPMENT)
    _put_everything_in_the_slice(project.manifest)
    for node in selection._buildable(project.manifest).values():
        if is_mart(node):
            _move(node, LIVE)
        elif not _beside._is_whole(node):
            _move(node, _beside.schema_of(DEVELOPMENT, layer_of(node)))
    with connect(settings) as connection:
        if not _workspace.confine(connection, project, say) and command.name == "run-operation":
            raise ShadowsettleError("dbt run-operation could write anywhere, so it is not run without that role.")
    status = project.run(command, project.manifest)
    if command.name in ("compile", "docs") and not command.options.get("target_path"):
        say(f"dbt's files are in {dbt.work_folder(settings, DEVELOPMENT) / 'target'}")
    return status
