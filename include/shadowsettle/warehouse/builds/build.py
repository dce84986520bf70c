"""One build of the live marts: take what is new, run the models that it reaches, and publish them together."""

import fcntl
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

import psycopg
from psycopg.sql import SQL, Identifier

from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds import _culprits, build_record, publish
from shadowsettle.warehouse.builds.model_run import drop_work_schemas, run_models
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


@dataclass(frozen=True)
class BuildResult:
    build_id: int | None  # None when there was nothing new
    is_full: bool = False
    models: tuple[str, ...] = ()


def settle(settings: Settings, *, full: bool = False) -> BuildResult:
    """Brings the marts up to date. An edited dbt project or rule setting makes it a full build by itself."""
    with _only_build_of_home(settings), connect(settings) as connection:
        build_record.lock(connection)
        fingerprint = dbt.fingerprint(settings)
        since = 0 if full else build_record.last_build_to_add_to(connection, fingerprint)
        if since and not build_record.has_news(connection, since, Scope()):
            return BuildResult(None)
        if since and _has_withdrawals_unknown_to_the_rules(settings, connection, since):
            since = 0
        with (
            build_record.recorded(connection, settings, Scope(), since, fingerprint) as build_id,
            _culprits.named(connection),
        ):
            if not since:
                drop_work_schemas(connection, LIVE)
            models = run_models(settings, LIVE, build_record.tables_added_to(connection, since) if since else None)
            _publish(connection, build_id, models, is_full=not since)
        return BuildResult(build_id, not since, tuple(model.name for model in models))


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


def _publish(connection: psycopg.Connection, build_id: int, models: Sequence["ModelNode"], *, is_full: bool) -> None:
    marts = publish.marts_among(models)
    with connection.transaction():
        if is_full:
            publish.shape(connection, marts, LIVE)
        for mart in marts:
            if mart.config.materialized == "table":
                publish.replace_slice(connection, mart, LIVE, None if is_full else "intermediate")
                if is_full:
                    publish.index(connection, mart, LIVE)
        for model in models:
            if state := model.config.meta.get("log_as"):
                connection.execute(LOG_NOTES.format(state=state, notes=Identifier(model.schema, model.alias)))
        _clear_slices(connection, models)
        build_record.mark_published(connection, build_id)
        build_record.log(connection, LIVE, "published", f"Build {build_id} ran {len(models)} models.")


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
