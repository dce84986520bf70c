"""Copies a finished build into the marts. The caller's one transaction makes all of it appear at once.

The marts are never dropped and made again, so readers keep their grants and their own views.
"""

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

import psycopg
from psycopg.sql import SQL, Identifier, Literal

from shadowsettle.errors import ShadowsettleError
from shadowsettle.warehouse.builds import _ownership
from shadowsettle.warehouse.database.reader import let_read
from shadowsettle.warehouse.project._model_kinds import is_mart

if TYPE_CHECKING:
    from dbt.contracts.graph.nodes import ModelNode


def marts_among(models: Sequence["ModelNode"]) -> list["ModelNode"]:
    return [model for model in models if is_mart(model)]


def shape(
    connection: psycopg.Connection, marts: Sequence["ModelNode"], schema: str, as_tables: Collection[str] = ()
) -> None:
    """Makes each mart, or brings its columns and descriptions into line with its model.

    The views named in `as_tables` are made as tables.
    """
    names = [mart.alias for mart in marts]
    _ownership.claim_marts(connection, schema, names)
    connection.execute(SQL("create schema if not exists {}").format(Identifier(schema)))
    for mart in _parents_first(marts):
        is_view = mart.config.materialized == "view" and mart.name not in as_tables
        try:
            _drop_other_kind(connection, Identifier(schema, mart.alias), is_view=is_view)
            (_shape_view if is_view else _shape_table)(connection, mart, schema)
        except (psycopg.errors.DependentObjectsStillExist, psycopg.errors.FeatureNotSupported) as error:
            raise ShadowsettleError(
                f"The columns of {schema}.{mart.alias} have changed, and a view depends on the old ones. "
                f"Drop that view and run again. {error.diag.message_detail}"
            ) from error
        _describe(connection, mart, schema, "view" if is_view else "table")
    _ownership.note_published(connection, schema, names)
    let_read(connection, schema)


def replace_slice(connection: psycopg.Connection, mart: "ModelNode", schema: str, slices_schema: str | None) -> None:
    """Replaces the rows of the mart's slice, or with no schema of slices all of its rows."""
    published, built = Identifier(schema, mart.alias), Identifier(mart.schema, mart.alias)
    meta = mart.config.meta
    if slices_schema and "slice" in meta:
        matches = SQL(" and ").join(SQL("mart.{0} = slice.{0}").format(Identifier(key)) for key in meta["slice_by"])
        keys = Identifier(slices_schema, meta["slice"])
        try:
            connection.execute(
                SQL("delete from {} as mart using {} as slice where {}").format(published, keys, matches)
            )
        except psycopg.errors.UndefinedColumn as error:
            raise ShadowsettleError(
                f"{mart.name} and its slice {meta['slice']} must both have each column of meta.slice_by: "
                f"{error.diag.message_primary}. The marts are as they were."
            ) from error
    else:
        # Not truncate, which would show an empty table to a reader who began before it.
        connection.execute(SQL("delete from {}").format(published))
    columns = SQL(", ").join(map(Identifier, _column_types(connection, built)))
    # `only` leaves out the child table that makes a mart whole for its readers, should that not have been dropped.
    added = connection.execute(SQL("insert into {0} ({1}) select {1} from only {2}").format(published, columns, built))
    known = connection.execute("select reltuples from pg_class where oid = %s::regclass", [published.as_string()])
    if added.rowcount * 10 > known.fetchall()[0][0]:
        connection.execute(SQL("analyze {}").format(published))


def index(connection: psycopg.Connection, mart: "ModelNode", schema: str) -> None:
    for columns in mart.config.meta.get("index_by", []):
        names = [name.strip() for name in columns.split(",")]
        connection.execute(
            SQL("create index if not exists {} on {} ({})").format(
                Identifier("_".join([mart.alias, *names])),
                Identifier(schema, mart.alias),
                SQL(", ").join(map(Identifier, names)),
            )
        )


def _parents_first(marts: Sequence["ModelNode"]) -> list["ModelNode"]:
    from graphlib import TopologicalSorter

    by_id = {mart.unique_id: mart for mart in marts}
    order = TopologicalSorter({mart.unique_id: mart.depends_on.nodes for mart in marts}).static_order()
    return [by_id[key] for key in order if key in by_id]


def _drop_other_kind(connection: psycopg.Connection, published: Identifier, *, is_view: bool) -> None:
    query = "select from pg_class where oid = to_regclass(%s) and (relkind = 'v') <> %s"
    if connection.execute(query, [published.as_string(), is_view]).rowcount:
        connection.execute(SQL("drop table {}" if is_view else "drop view {}").format(published))


def _shape_table(connection: psycopg.Connection, mart: "ModelNode", schema: str) -> None:
    published, built = Identifier(schema, mart.alias), Identifier(mart.schema, mart.alias)
    connection.execute(SQL("create table if not exists {} (like {})").format(published, built))
    present, wanted = _column_types(connection, published), _column_types(connection, built)
    for name in present.keys() - wanted.keys():
        connection.execute(SQL("alter table {} drop column {}").format(published, Identifier(name)))
    for name, data_type in wanted.items():
        if present.get(name) != data_type:
            change = "alter table {} alter {} type {} using null" if name in present else "alter table {} add {} {}"
            connection.execute(SQL(change).format(published, Identifier(name), SQL(data_type)))


def _shape_view(connection: psycopg.Connection, mart: "ModelNode", schema: str) -> None:
    """Postgres leaves out the schema of whatever is on the search path, so the copy reads the published marts."""
    published, built = Identifier(schema, mart.alias), Identifier(mart.schema, mart.alias)
    connection.execute(SQL("set local search_path = {}").format(Identifier(mart.schema)))
    query = connection.execute("select pg_get_viewdef(%s::regclass)", [built.as_string()]).fetchall()[0][0]
    # It does name the schema of a mart that shares its name with one of the view's common table expressions.
    query = query.replace(f"{mart.schema}.", f"{Identifier(schema).as_string()}.")
    connection.execute(SQL("set local search_path = {}").format(Identifier(schema)))
    create = SQL("create or replace view {} as {}").format(published, SQL(query))
    try:
        with connection.transaction():
            connection.execute(create)
    except psycopg.errors.InvalidTableDefinition:
        connection.execute(SQL("drop view {}").format(published))
        connection.execute(create)


def _column_types(connection: psycopg.Connection, table: Identifier) -> dict[str, str]:
    return dict(
        connection.execute(
            """
            select attname, format_type(atttypid, atttypmod) from pg_attribute
            where attrelid = %s::regclass and attnum > 0 and not attisdropped order by attnum
            """,
            [table.as_string()],
        ).fetchall()
    )


def _describe(connection: psycopg.Connection, mart: "ModelNode", schema: str, kind: str) -> None:
    present = _column_types(connection, Identifier(schema, mart.alias))
    comments = [SQL("comment on {} {} is {}").format(SQL(kind), Identifier(schema, mart.alias), mart.description)]
    comments += [
        SQL("comment on column {} is {}").format(Identifier(schema, mart.alias, name), Literal(column.description))
        for name, column in mart.columns.items()
        if name in present
    ]
    connection.execute(SQL("; ").join(comments))
