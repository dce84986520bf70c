"""Snapshots: full builds of a point in time, each in a schema of its own beside the live marts."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING

import psycopg

from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds import _ownership, build_record, publish
from shadowsettle.warehouse.builds.model_run import _decide_ownership, drop_work_schemas, run_models
from shadowsettle.warehouse.builds.scope import LIVE, Scope
from shadowsettle.warehouse.database import _catalog
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.project import dbt

if TYPE_CHECKING:
    from dbt.contracts.graph.nodes import ModelNode

CLOCK = re.compile(r"\b(current_date|current_timestamp|now\(|clock_timestamp\()", re.IGNORECASE)

PUBLISHED = """
    select distinct on (marts_schema)
        marts_schema, build_id, fingerprint, published_at,
        -- A held or rejected file changes no figure, but it is a row of the mart `files`.
        (select max(received_at) from ops.files where received_at <= coalesce(known_at, 'infinity')) > started_at,
        as_of, known_at, from_date, to_date, jurisdiction
    from ops.builds
    where marts_schema <> %s and published_at is not null and to_regnamespace(marts_schema) is not null
    order by marts_schema, build_id desc
"""

OUTSIDE_VIEWS = """
    select distinct readers.oid::regclass::text
    from pg_depend
    join pg_rewrite on pg_depend.classid = 'pg_rewrite'::regclass and pg_depend.objid = pg_rewrite.oid
    join pg_class as readers on pg_rewrite.ev_class = readers.oid
    join pg_class as marts on pg_depend.refclassid = 'pg_class'::regclass and pg_depend.refobjid = marts.oid
    where marts.relnamespace = to_regnamespace(%s) and readers.relnamespace <> marts.relnamespace
    order by 1
"""


@dataclass(frozen=True)
class Snapshot:
    schema: str
    scope: Scope
    built_at: datetime
    is_current: bool  # False when a file, a decision or a rule that it would see has come since


def take_snapshot(settings: Settings, scope: Scope) -> str:
    """Builds the scope's snapshot, unless the one that stands is still current. Returns its schema."""
    schema = scope.schema
    if schema == LIVE:
        raise UsageError("A snapshot needs a moment, a date range or a jurisdiction.")
    fingerprint = dbt.fingerprint(settings)
    with connect(settings) as connection:
        if _is_current(connection, schema, fingerprint):
            return schema
        build_record.lock(connection)
        if _is_current(connection, schema, fingerprint):
            return schema
        with build_record.recorded(connection, settings, scope, 0, fingerprint) as build_id:
            drop_work_schemas(connection, schema)
            try:
                _publish(connection, build_id, run_models(settings, schema, None), schema)
            finally:
                if not connection.broken:
                    drop_work_schemas(connection, schema)
        dbt.forget(settings, schema)
    return schema


def list_snapshots(settings: Settings) -> list[Snapshot]:
    with connect(settings) as connection:
        return _standing(connection, dbt.fingerprint(settings))


def drop_snapshots(settings: Settings, schemas: Sequence[str], actor: str) -> None:
    """Drops all of them, or none."""
    with connect(settings) as connection:
        build_record.lock(connection)
        _decide_ownership(settings, connection)
        known = {row[0] for row in connection.execute(PUBLISHED, [LIVE])}
        with connection.transaction():
            for schema in dict.fromkeys(schemas):
                if schema not in known:
                    raise UsageError(f'There is no snapshot named "{schema}". See: shadowsettle snapshots list')
                if views := [view for (view,) in connection.execute(OUTSIDE_VIEWS, [schema])]:
                    raise ShadowsettleError(f"These views read {schema}. Drop them first: {', '.join(views)}.")
                _ownership.drop_made(connection, [schema])
                if others := _catalog.contents(connection, [schema]):
                    raise ShadowsettleError(
                        f"{schema} holds what shadowsettle did not make. Move or drop it first: "
                        f"{_catalog.listed(others)}."
                    )
                _ownership.drop_schema_if_empty(connection, schema)
                drop_work_schemas(connection, schema)
                build_record.log(connection, schema, "dropped", f"Dropped {schema}.", actor)


def _standing(connection: psycopg.Connection, fingerprint: str) -> list[Snapshot]:
    snapshots = []
    for schema, build_id, built_by, built_at, has_arrivals, *limits in connection.execute(PUBLISHED, [LIVE]):
        scope = Scope(*limits)
        is_stale = built_by != fingerprint or has_arrivals or build_record.has_news(connection, build_id, scope)
        snapshots.append(Snapshot(schema, scope, built_at, not is_stale))
    return snapshots


def _is_current(connection: psycopg.Connection, schema: str, fingerprint: str) -> bool:
    return any(snapshot.schema == schema and snapshot.is_current for snapshot in _standing(connection, fingerprint))


def _publish(connection: psycopg.Connection, build_id: int, models: Sequence["ModelNode"], schema: str) -> None:
    marts = publish.marts_among(models)
    frozen = {mart.name for mart in marts if mart.config.materialized == "view" and _could_drift(mart, marts)}
    with connection.transaction():
        build_record.mark_published(connection, build_id)  # first, because `files` reads it
        publish.shape(connection, marts, schema, as_tables=frozen)
        for mart in marts:
            if mart.config.materialized == "table" or mart.name in frozen:
                publish.replace_slice(connection, mart, schema, None)
                publish.index(connection, mart, schema)
        build_record.log(connection, schema, "published", f"Build {build_id} made {schema}.")


def _could_drift(view: "ModelNode", marts: Sequence["ModelNode"]) -> bool:
    """A view stays true if it reads only marts and the rows of raw that they point at. Raw is never changed.

    So does one that keeps to its own build's files, and says so with `meta.holds_still`.
    """
    if view.config.meta.get("holds_still"):
        return False
    parents = set(view.depends_on.nodes)
    others = parents - {mart.unique_id for mart in marts}
    reads_only_raw = all(parent.startswith(f"source.{view.package_name}.raw.") for parent in others)
    return others == parents or not reads_only_raw or bool(CLOCK.search(view.raw_code))
