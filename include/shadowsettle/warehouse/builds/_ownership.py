"""Keeps builds to the tables and views that they made, which ops.made_relations lists.

dbt drops a model with CASCADE, and a user's copy of the project has macros of its own. So the checks are here, and
come before dbt runs.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import psycopg
from psycopg.sql import SQL, Identifier

from shadowsettle.errors import ShadowsettleError
from shadowsettle.warehouse.builds.scope import work_schemas
from shadowsettle.warehouse.database import _catalog

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest

Name = tuple[str, str]  # a schema, and a relation in it
KINDS = {"v": "view", "m": "materialized view", "r": "table", "p": "table"}

MADE = """
    select pg_class.oid, nspname, relname, relkind::text
    from ops.made_relations as made
    inner join pg_namespace on nspname = schema_name
    inner join pg_class on relnamespace = pg_namespace.oid and relname = relation_name
    where is_certain and (list_oid is distinct from made.tableoid or relation_oid = pg_class.oid)
"""

PRESENT = """
    select pg_class.oid, (pg_identify_object('pg_class'::regclass, pg_class.oid, 0)).type, nspname, wanted.relname
    from unnest(%s::name[], %s::name[]) as wanted (nspname, relname)
    inner join pg_namespace using (nspname)
    inner join pg_class on relnamespace = pg_namespace.oid and pg_class.relname = wanted.relname
"""

NOTE = """
    insert into ops.made_relations (schema_name, relation_name) select * from unnest(%s::name[], %s::name[])
    on conflict (schema_name, relation_name) do update set is_certain = true, relation_oid = null, list_oid = null
"""

NOTE_OIDS = """
    update ops.made_relations set relation_oid = pg_class.oid, list_oid = made_relations.tableoid
    from pg_class inner join pg_namespace on relnamespace = pg_namespace.oid
    where (nspname, relname) = (schema_name, relation_name) and schema_name = %s and relation_name = any(%s)
"""

FORGET_MISSING = """
    delete from ops.made_relations as made
    where list_oid is distinct from made.tableoid and not exists (
        select from pg_namespace
        where nspname = schema_name and (
            relation_name = ''
            or exists (select from pg_class where relnamespace = pg_namespace.oid and relname = relation_name)
        )
    )
"""

# A published mart carries its model's description, which a user's table of the same name would not.
ADOPT = """
    update ops.made_relations set is_certain = true
    where not is_certain and case
        when relation_oid is null then
            (schema_name, relation_name) in (select * from unnest(%(schemas)s::name[], %(names)s::name[]))
        else relation_name = any(%(marts)s::name[]) and (
            to_regclass(format('unpublished.%%I', relation_name)) is not null
            or (
                relation_name,
                coalesce(obj_description(to_regclass(format('%%I.%%I', schema_name, relation_name)), 'pg_class'), '')
            ) in (select * from unnest(%(marts)s::name[], %(descriptions)s::text[]))
        )
    end
"""

# Release 0.1.0 listed nothing, but its Airflow has this pool.
OUR_POOL = "select from airflow.slot_pool where pool = 'shadowsettle_build' and description = 'One dbt build at a time'"


class Relation(NamedTuple):
    oid: int
    schema: str
    name: str
    kind: str


def made(connection: psycopg.Connection) -> list[Relation]:
    return [Relation(*row) for row in connection.execute(MADE)]


def has_undecided(connection: psycopg.Connection) -> bool:
    return connection.execute("select from ops.made_relations where not is_certain limit 1").rowcount > 0


def decide(connection: psycopg.Connection, live: "Manifest") -> None:
    """Of what was found on upgrading and is not the release's, those are ours that the user's own models made."""
    marts = [node for node in _stored(live) if node.config.schema == "unpublished"]
    schemas, names = _columns(_names(_stored(live)))
    values = {"marts": [mart.alias for mart in marts], "descriptions": [mart.description for mart in marts]}
    with connection.transaction():
        connection.execute(ADOPT, values | {"schemas": schemas, "names": names})
        connection.execute("delete from ops.made_relations where not is_certain")


def claim_build(
    connection: psycopg.Connection, schema: str, manifest: "Manifest", models: Sequence[Any] | None
) -> None:
    """Refuses a build of these models, or with None of everything, that would harm what is not ours.

    The names are noted before dbt makes them, so that what a killed build leaves is known to be ours.
    """
    forget_missing(connection)
    schemas = [schema, *work_schemas(schema)]
    begun = {name for (name,) in connection.execute("select distinct schema_name from ops.made_relations")}
    _catalog.require_unused(connection, set(schemas) - begun)
    nodes = _stored(manifest) if models is None else models
    ours, names = made(connection), _names(nodes)
    marts = [(schema, node.alias) for node in nodes if node.config.schema == "unpublished"]
    _require_free(connection, [*names, *marts], ours)
    remade = {
        (node.schema, node.alias) for node in nodes if models is None or node.config.materialized != "incremental"
    }
    _with_dependents(connection, [each for each in ours if (each.schema, each.name) in remade], ours)
    connection.execute(NOTE, _columns([*names, *((name, "") for name in schemas)]))


def claim_names(connection: psycopg.Connection, names: Sequence[Name]) -> None:
    """Notes the names, and their schemas, as ours, unless something else is there."""
    forget_missing(connection)
    schemas = {schema for schema, _ in names}
    begun = {name for (name,) in connection.execute("select distinct schema_name from ops.made_relations")}
    _catalog.require_unused(connection, schemas - begun)
    _require_free(connection, names, made(connection))
    connection.execute(NOTE, _columns([*names, *((name, "") for name in schemas)]))


def claim_stored_failures(connection: psycopg.Connection, manifest: "Manifest") -> None:
    """A test with `store_failures` makes a table too."""
    names = _names([node for node in _stored(manifest) if node.resource_type.value == "test"])
    _require_free(connection, names, made(connection))
    connection.execute(NOTE, _columns(names))


def claim_marts(connection: psycopg.Connection, schema: str, marts: Collection[str]) -> None:
    names = [(schema, mart) for mart in marts]
    _require_free(connection, names, made(connection))
    connection.execute(NOTE, _columns([*names, (schema, "")]))


def claim_airflow(connection: psycopg.Connection) -> None:
    """Makes the schema for a home's Airflow. Another Airflow may have moved in since the database was first opened."""
    schema = _catalog.AIRFLOW
    with connection.transaction():
        connection.execute("select pg_advisory_xact_lock(hashtext('shadowsettle.airflow'))")
        if not connection.execute("select from ops.made_relations where schema_name = %s", [schema]).rowcount:
            has_pools = connection.execute("select where to_regclass('airflow.slot_pool') is not null").rowcount
            if not (has_pools and connection.execute(OUR_POOL).rowcount):
                _catalog.require_unused(connection, [schema])
            connection.execute(NOTE, _columns([(schema, "")]))
        connection.execute(SQL("create schema if not exists {}").format(Identifier(schema)))


def note_published(connection: psycopg.Connection, schema: str, marts: Collection[str]) -> None:
    connection.execute(NOTE_OIDS, [schema, list(marts)])


def forget_missing(connection: psycopg.Connection) -> None:
    """A name that we no longer use is free, and whatever takes it is not ours."""
    connection.execute(FORGET_MISSING)


def drop_made(connection: psycopg.Connection, schemas: Collection[str]) -> None:
    """Drops our tables and views, and leaves the schemas with whatever else they hold."""
    ours = made(connection)
    drop(connection, _with_dependents(connection, [each for each in ours if each.schema in schemas], ours))


def drop(connection: psycopg.Connection, going: Sequence[Relation]) -> None:
    """Drops relations of ours, among which is all that depends on them."""
    # Views and materialised views can read each other in any order. All that depends on them is known to be ours.
    cascade = SQL("cascade" if any(each.kind == "m" for each in going) else "restrict")
    # Tables go a schema at a time, because one transaction can hold only so many locks.
    batches = [("view", None), ("materialized view", None), *(("table", name) for name in {e.schema for e in going})]
    for kind, schema in batches:
        batch = [each for each in going if KINDS.get(each.kind) == kind and schema in (None, each.schema)]
        if batch:
            names = SQL(", ").join(Identifier(each.schema, each.name) for each in batch)
            connection.execute(SQL("drop {} if exists {} {}").format(SQL(kind), names, cascade))
    forget_missing(connection)


def drop_schema_if_empty(connection: psycopg.Connection, schema: str) -> None:
    if not _catalog.contents(connection, [schema]):
        connection.execute(SQL("drop schema if exists {}").format(Identifier(schema)))
        connection.execute("delete from ops.made_relations where schema_name = %s", [schema])


def _stored(manifest: "Manifest") -> list[Any]:
    return [node for node in manifest.nodes.values() if node.relation_name and node.resource_type.value != "operation"]


def _names(nodes: Sequence[Any]) -> list[Name]:
    changes = [(node.schema, f"{node.alias}__changes") for node in nodes if node.config.materialized == "incremental"]
    return [*((node.schema, node.alias) for node in nodes), *changes]


def _columns(names: Iterable[Name]) -> list[list[str]]:
    distinct = sorted(set(names))
    return [[schema for schema, _ in distinct], [name for _, name in distinct]]


def _require_free(connection: psycopg.Connection, names: Sequence[Name], ours: Sequence[Relation]) -> None:
    oids = {each.oid for each in ours}
    present = connection.execute(PRESENT, _columns(names))
    if taken := sorted(f"{kind} {schema}.{name}" for oid, kind, schema, name in present if oid not in oids):
        raise ShadowsettleError(
            f"The build needs a name that is taken by what shadowsettle did not make: {_catalog.listed(taken)}. "
            "Rename or move each, and run again. The marts are as they were."
        )


def _with_dependents(
    connection: psycopg.Connection, relations: Sequence[Relation], ours: Sequence[Relation]
) -> list[Relation]:
    """The relations and all that would be dropped with them, which must be ours too."""
    by_oid = {each.oid: each for each in ours}
    going, theirs = {each.oid for each in relations}, set()
    newest = set(going)
    while newest:
        found = _catalog.dependents(connection, newest)
        theirs |= {name for oid, name in found if oid not in by_oid}
        newest = {oid for oid, _ in found if oid is not None and oid in by_oid} - going
        going |= newest
    if theirs:
        raise ShadowsettleError(
            "These are not shadowsettle's, and depend on tables or views that it has to drop: "
            f"{_catalog.listed(sorted(theirs))}. "
            "Drop them first, or have them read the live marts, which last as long as their models do."
        )
    return [by_oid[oid] for oid in going]
