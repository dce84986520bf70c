"""One build of the live marts: take what is new, run the models that it reaches, and publish them together."""

import fcntl
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

import psycopg
from psycopg.sql import SQL, Identifier

from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds import _beside, _culprits, _rebuild, _swap, build_record, model_run, publish
from shadowsettle.warehouse.builds.scope import LIVE, Scope
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.project import dbt
from shadowsettle.warehouse.project._overlay import project_folder

if TYPE_CHECKING:
    from dbt.contracts.graph.nodes import ModelNode

LOG_NOTES = SQL("""
    insert into ops.process_log (actor, step, state, file_id, message)
    select distinct 'shadowsettle', 'settle', {state}, notes.file_id, notes.message
    from {notes} as notes
    where not exists (
        select from ops.process_log as logged
        where logged.file_id = notes.file_id and logged.message = notes.message
            and logged.step = 'settle' and logged.state = {state}
    )
    order by notes.file_id, notes.message
""")
_NOTE_SIGHTINGS = SQL(
    "insert into ops.finding_sightings select finding_id, first_seen_at from {} on conflict do nothing"
)


@dataclass(frozen=True)
class BuildResult:
    build_id: int | None  # None when there was nothing new
    is_full: bool = False
    models: tuple[str, ...] = ()


def settle(settings: Settings, *, full: bool = False) -> BuildResult:
    """Brings the marts up to date with new files and decisions, and with edited rules and settings."""
    with _only_build_of_home(settings), connect(settings) as connection:
        build_record.lock(connection)
        fingerprint = dbt.fingerprint(settings)
        since, built_by = (0, None) if full else build_record._last_with_work(connection)
        is_edited = built_by != fingerprint
        if not (
            is_edited
            or build_record.has_news(connection, since, Scope())
            or build_record._has_failed_since(connection, since)
        ):
            return BuildResult(None)
        can_build_beside = dbt._rules_format(project_folder(settings)) >= 2
        if is_edited and not (can_build_beside and build_record._model_fingerprints(connection, since)):
            since = 0
        if since and _has_withdrawals_unknown_to_the_rules(settings, connection, since):
            since = 0
        with (
            build_record.recorded(connection, settings, Scope(), since, fingerprint) as build_id,
            _culprits.named(connection),
        ):
            project = model_run._parsed(settings, LIVE)
            _beside.drop(connection, _swap.PREFIX)  # what a killed build left
            if can_build_beside and (is_edited or not since):
                with _rebuild.swapped_in(settings, connection, project, build_id, since) as rebuild:
                    names = rebuild.ran
                    _publish(connection, build_id, rebuild.updated, rebuild.remade, len(names))
            else:
                names = _build_in_place(settings, connection, project, build_id, since)
        return BuildResult(build_id, not since, tuple(names))


def _build_in_place(
    settings: Settings, connection: psycopg.Connection, project: dbt.Project, build_id: int, since: int
) -> list[str]:
    """An update, or a full build of a copy of the rules from before format 2."""
    models = model_run._run(settings, project, LIVE, build_record.tables_added_to(connection, since) if since else None)
    updated, remade = (models, []) if since else ([], models)
    with connection.transaction():
        if remade:
            publish.shape(connection, publish.marts_among(remade), LIVE)
        _publish(connection, build_id, updated, remade, len(models))
    return [model.name for model in models]


def _has_withdrawals_unknown_to_the_rules(settings: Settings, connection: psycopg.Connection, since: int) -> bool:
    """A copy of the rules from before files could be withdrawn leaves such a file out only in a full build."""
    query = """
        select from ops.decisions where ops_table = 'file_withdrawals' and (build_id is null or build_id > %s) limit 1
    """
    if not connection.execute(query, [since]).rowcount:
        return False
    return not any(
        b"file_withdrawals" in path.read_bytes() for path in project_folder(settings).glob("models/**/*.yml")
    )


@contextmanager
def _only_build_of_home(settings: Settings) -> Iterator[None]:
    """The database's lock goes with a lost connection, while dbt, which has connections of its own, may run on."""
    with (settings.create_home() / "build.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def _publish(
    connection: psycopg.Connection,
    build_id: int,
    updated: Sequence["ModelNode"],
    remade: Sequence["ModelNode"],
    models_run: int,
) -> None:
    """In the caller's transaction, replaces the slice of each updated mart and every row of each remade one."""
    for mart in publish.marts_among(updated):
        if mart.config.materialized == "table":
            publish.replace_slice(connection, mart, LIVE, "intermediate")
    for mart in publish.marts_among(remade):
        if mart.config.materialized == "table":
            publish.replace_slice(connection, mart, LIVE, None)
            publish.index(connection, mart, LIVE)
    for model in (*updated, *remade):
        if state := model.config.meta.get("log_as"):
            connection.execute(LOG_NOTES.format(state=state, notes=Identifier(model.schema, model.alias)))
        if model.config.meta.get("notes_sightings"):
            connection.execute(_NOTE_SIGHTINGS.format(Identifier(model.schema, model.alias)))
    _clear_slices(connection, [*updated, *remade])
    build_record.mark_published(connection, build_id)
    build_record.log(connection, LIVE, "published", f"Build {build_id} ran {models_run} models.")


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
