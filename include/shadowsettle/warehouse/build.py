"""One build: take what is new, run the models that it reaches, and publish them together."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import psycopg
from psycopg.sql import SQL, Identifier
from rich.console import Console
from rich.progress import Progress

from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings
from shadowsettle.warehouse import dbt, publish, selection
from shadowsettle.warehouse.connection import connect

if TYPE_CHECKING:
    from dbt.contracts.graph.nodes import ModelNode

LIVE = "marts"
LAYERS = ("staging", "intermediate", "unpublished")


@dataclass(frozen=True)
class BuildResult:
    build_id: int | None  # None when there was nothing new
    is_full: bool = False
    models: tuple[str, ...] = ()


def settle(settings: Settings, *, full: bool = False) -> BuildResult:
    """Brings the marts up to date. An edited dbt project or rule setting makes it a full build by itself."""
    with connect(settings) as connection:
        # dbt has no lock of its own. This one goes when the connection does.
        connection.execute("select pg_advisory_lock(hashtext('shadowsettle build'))")
        fingerprint = dbt.fingerprint(settings)
        since = 0 if full else _last_build_to_add_to(connection, fingerprint)
        if since and not _has_news(connection, since):
            return BuildResult(None)
        build_id = _begin(connection, settings, since, fingerprint)
        try:
            models = _run(connection, settings, since)
            _publish(connection, build_id, models, is_full=not since)
        except (ShadowsettleError, psycopg.Error) as error:
            if not connection.broken:
                connection.execute("update ops.builds set error = %s where build_id = %s", [str(error), build_id])
                _log(connection, "failed", f"Build {build_id} failed. {error}")
            raise
        return BuildResult(build_id, not since, tuple(model.name for model in models))


def _last_build_to_add_to(connection: psycopg.Connection, fingerprint: str) -> int:
    """The last published build, or 0 where the intermediate tables are gone, half made or from other rules."""
    row = connection.execute(
        """
        select build_id from ops.builds as published
        where build_id = (select max(build_id) from ops.builds where marts_schema = %(schema)s and published_at is not null)
            and fingerprint = %(fingerprint)s
            and to_regnamespace('intermediate') is not null
            and to_regnamespace(%(schema)s) is not null
            and not exists (
                select from ops.builds as later
                where later.marts_schema = %(schema)s and later.build_id > published.build_id and later.since_build_id = 0
            )
        """,
        {"schema": LIVE, "fingerprint": fingerprint},
    ).fetchone()
    return row[0] if row else 0


def _has_news(connection: psycopg.Connection, since: int) -> bool:
    query = "select from ops.files where state = 'loaded' and (build_id is null or build_id > %s) limit 1"
    return connection.execute(query, [since]).rowcount > 0


def _begin(connection: psycopg.Connection, settings: Settings, since: int, fingerprint: str) -> int:
    """Records the build and takes the waiting files, which fixes what it will see."""
    with connection.transaction():
        build_id: int = connection.execute(
            """
            insert into ops.builds (marts_schema, since_build_id, fingerprint, settings)
            values (%s, %s, %s, %s) returning build_id
            """,
            [LIVE, since, fingerprint, json.dumps(settings.rules, default=str)],
        ).fetchall()[0][0]
        taken = connection.execute(
            "update ops.files set build_id = %s where state = 'loaded' and build_id is null", [build_id]
        )
        if taken.rowcount > 1000 or not since:
            connection.execute("analyze ops.files")
    return build_id


def _run(connection: psycopg.Connection, settings: Settings, since: int) -> list["ModelNode"]:
    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task("Building the marts", total=None)
        project = dbt.Project(settings, LIVE)
        if since:
            query = "select distinct unnest(raw_tables) from ops.files where state = 'loaded' and build_id > %s"
            tables = {table for (table,) in connection.execute(query, [since])}
            models = selection.models_reached(project.manifest, tables)
        else:
            _drop_work_schemas(connection)
            models = list(selection.models_in(project.manifest).values())
        waiting = {model.unique_id for model in models if model.config.materialized != "ephemeral"}
        progress.update(task, total=len(waiting))
        if models:
            names = [model.name for model in models] if since else None
            project.build(names, lambda node: progress.advance(task, node in waiting))
    return models


def _drop_work_schemas(connection: psycopg.Connection) -> None:
    for layer in LAYERS:
        connection.execute(SQL("drop schema if exists {} cascade").format(Identifier(layer)))


def _publish(connection: psycopg.Connection, build_id: int, models: Sequence["ModelNode"], *, is_full: bool) -> None:
    marts = [model for model in models if model.config.schema == "unpublished"]
    with connection.transaction():
        if is_full:
            publish.shape(connection, marts, LIVE)
        for mart in marts:
            if mart.config.materialized == "table":
                publish.replace_slice(connection, mart, LIVE, None if is_full else "intermediate")
                if is_full:
                    publish.index(connection, mart, LIVE)
        _clear_slices(connection, models)
        connection.execute("update ops.builds set published_at = clock_timestamp() where build_id = %s", [build_id])
        _log(connection, "published", f"Build {build_id} ran {len(models)} models.")


def _clear_slices(connection: psycopg.Connection, models: Sequence["ModelNode"]) -> None:
    """Empties what only this build needed: its noted changes, and the marts' unpublished rows."""
    spent = [
        Identifier(model.schema, f"{model.alias}__changes")
        for model in models
        if model.config.materialized == "incremental"
    ]
    spent += [
        Identifier(model.schema, model.alias)
        for model in models
        if model.config.schema == "unpublished" and model.config.materialized == "table"
    ]
    if spent:
        connection.execute(SQL("truncate {0}; analyze {0}").format(SQL(", ").join(spent)))


def _log(connection: psycopg.Connection, state: str, message: str) -> None:
    connection.execute(
        "insert into ops.process_log (actor, step, state, message) values ('shadowsettle', 'settle', %s, %s)",
        [state, message],
    )
