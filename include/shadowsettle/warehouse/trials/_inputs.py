"""What a trial reads in place of raw and ops: views that show the warehouse as the last published build saw it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import psycopg
from psycopg.sql import SQL, Composable, Identifier

from shadowsettle.errors import ShadowsettleError
from shadowsettle.warehouse.builds import _ownership
from shadowsettle.warehouse.builds.scope import LIVE

LAST_PUBLISHED = """
    select
        build_id,
        settings,
        fingerprint,
        (
            select to_jsonb(alike) -> 'model_fingerprints' from ops.builds as alike
            where marts_schema = %(live)s and published_at is not null and alike.fingerprint = published.fingerprint
                and to_jsonb(alike) ->> 'model_fingerprints' is not null
            order by build_id desc
            limit 1
        ),
        exists (
            select from ops.builds as later
            where marts_schema = %(live)s and later.build_id > published.build_id
                and (later.has_touched_work or later.has_dropped_work)
        ),
        (
            select count(*) from ops.files
            where state = 'loaded' and (build_id is null or build_id > published.build_id)
        ),
        (select count(*) from ops.decisions where build_id is null or build_id > published.build_id)
    from ops.builds as published
    where marts_schema = %(live)s and published_at is not null and to_regnamespace(%(live)s) is not null
    order by build_id desc
    limit 1
"""

COLUMNS = """
    select attname, format_type(atttypid, atttypmod) from pg_attribute
    where attrelid = to_regclass(%s) and attnum > 0 and not attisdropped order by attnum
"""


@dataclass(frozen=True)
class Published:
    """The build that the live marts come from."""

    build_id: int
    rules: dict[str, Any]
    fingerprint: str
    model_fingerprints: dict[str, str] | None
    is_work_ahead: bool  # A later build failed after changing the work tables, which may be ahead of the marts.
    waiting_files: int
    waiting_decisions: int


def last_published(connection: psycopg.Connection) -> Published:
    row = connection.execute(LAST_PUBLISHED, {"live": LIVE}).fetchone()
    if row is None:
        raise ShadowsettleError("The marts have not been built yet. Build them first: shadowsettle run")
    return Published(*row)


def columns_of(connection: psycopg.Connection, relation: Identifier) -> dict[str, str]:
    """The type of each column. There are none if the relation does not exist."""
    return dict(connection.execute(COLUMNS, [relation.as_string()]).fetchall())


class Inputs:
    """A schema of views that stand in for tables of raw and ops, each under its table's name."""

    def __init__(self, connection: psycopg.Connection, schema: str, published: Published) -> None:
        self.connection = connection
        self.schema = schema
        self.published = published
        self._queries: dict[tuple[str, str], Composable] = {}

    @property
    def replaced(self) -> list[tuple[str, str]]:
        """The schema and name of each table that has a stand-in."""
        return list(self._queries)

    def pin(self, target: str, rules: Mapping[str, Any]) -> None:
        """Makes the published build the one in hand, under these settings. Whatever came after it is left waiting."""
        build_id = self.published.build_id
        taken = {"build_id": SQL("case when build_id <= {} then build_id end").format(build_id)}
        for table in ("files", "decisions"):
            self.replace("ops", table, self._select(table, taken))
        in_hand: dict[str, Composable] = {
            "marts_schema": SQL("{}").format(target),
            "settings": SQL("{}").format(json.dumps(dict(rules), default=str)),
        }
        self.replace("ops", "builds", SQL("{} where build_id = {}").format(self._select("builds", in_hand), build_id))

    def replace(self, schema: str, table: str, query: Composable) -> None:
        self.connection.execute(SQL("create or replace view {} as {}").format(self._claim(table), query))
        self._queries[schema, table] = query

    def added_rows(self, schema: str, table: str) -> Identifier:
        """A scratch table, whose rows the trial sees together with the table's own."""
        scratch = Identifier(self.schema, f"{table}__added")
        if not columns_of(self.connection, scratch):
            real = Identifier(schema, table)
            create = SQL("create unlogged table {} (like {} including defaults including constraints)")
            self.connection.execute(create.format(self._claim(f"{table}__added"), real))
            own = self._queries.get((schema, table), SQL("select * from {}").format(real))
            self.replace(schema, table, SQL("{} union all select * from {}").format(own, scratch))
        return scratch

    def _claim(self, name: str) -> Identifier:
        _ownership.claim_names(self.connection, [(self.schema, name)])
        self.connection.execute(SQL("create schema if not exists {}").format(Identifier(self.schema)))
        return Identifier(self.schema, name)

    def _select(self, table: str, values: Mapping[str, Composable]) -> Composable:
        real = Identifier("ops", table)
        columns = [
            SQL("({})::{} as {}").format(values[name], SQL(data_type), Identifier(name))
            if name in values
            else Identifier(name)
            for name, data_type in columns_of(self.connection, real).items()
        ]
        return SQL("select {} from {}").format(SQL(", ").join(columns), real)
