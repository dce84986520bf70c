"""Compares a live table with the one that a trial built, row by row. It knows nothing of what the rows mean."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import psycopg
from psycopg.sql import SQL, Composable, Identifier

from shadowsettle.warehouse.trials._inputs import columns_of

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest

ROWS_KEPT = 5
# This says when a build ran, and so differs between any two.
OF_THE_BUILD = ("settled_at",)

# Rows are compared as jsonb, which every type can become, and in which 1.50 equals 1.5.
DIFFERING = """
    with unmatched as (
        select content, sum(side) as surplus
        from (
            select to_jsonb(old.*) as content, -1 as side from (select {columns} from {old}) as old
            union all
            select to_jsonb(new.*), 1 from (select {columns} from {new}) as new
        ) as both_sides
        group by content
        having sum(side) <> 0
    ),
    keyed as (
        select {key} as row_key, content, surplus > 0 as is_new from unmatched, generate_series(1, abs(surplus))
    ),
    numbered as (
        select *, row_number() over (partition by row_key, is_new order by content) as place from keyed
    ),
    paired as (
        select row_key, old.content as old_row, new.content as new_row
        from (select * from numbered where not is_new) as old
        full join (select * from numbered where is_new) as new using (row_key, place)
    )
    select
        (select jsonb_object_agg(key, value) from jsonb_each_text(old_row)),
        (select jsonb_object_agg(key, value) from jsonb_each_text(new_row)),
        array(select key from jsonb_each(old_row) where value <> new_row -> key),
        count(*) filter (where old_row is null) over (),
        count(*) filter (where new_row is null) over (),
        count(*) over ()
    from paired
    order by row_key
    limit {limit}
"""

Cells = dict[str, str | None]


@dataclass(frozen=True)
class RowDifference:
    old: Cells | None
    new: Cells | None
    columns: list[str]  # those that differ, where there is a row on both sides


@dataclass
class Difference:
    """How one relation differs. Without a grain, a changed row counts as one removed and one added."""

    name: str
    grain: Sequence[str] = ()
    columns: Sequence[str] = ()
    new_row_count: int | None = None  # set where there is no live relation
    old_row_count: int | None = None  # set where there is only the live one
    column_changes: list[str] = field(default_factory=list)
    added: int = 0
    removed: int = 0
    changed: int = 0
    examples: list[RowDifference] = field(default_factory=list)

    def __bool__(self) -> bool:
        is_one_sided = self.new_row_count is not None or self.old_row_count is not None
        return is_one_sided or bool(self.column_changes or self.examples)


def grains(manifest: "Manifest") -> dict[str, list[str]]:
    """The key of each model that has a `grain` or `unique` test, by the model's id."""
    found: dict[str, list[str]] = {}
    tests: Iterable[Any] = (node for node in manifest.nodes.values() if getattr(node, "test_metadata", None))
    for test in tests:
        arguments = test.test_metadata.kwargs
        if test.test_metadata.name == "grain":
            found[test.attached_node] = list(arguments["columns"])
        elif test.test_metadata.name == "unique":
            found.setdefault(test.attached_node, [arguments["column_name"]])
    return found


def compare(
    connection: psycopg.Connection, name: str, old: Identifier, new: Identifier, grain: Collection[str]
) -> Difference:
    old_types, new_types = columns_of(connection, old), columns_of(connection, new)
    if not old_types:
        return Difference(name, new_row_count=row_count(connection, new))
    shared = [column for column in new_types if column in old_types and column not in OF_THE_BUILD]
    key = list(grain) if set(grain) <= set(shared) else []
    difference = Difference(name, key, shared, column_changes=_column_changes(old_types, new_types))
    row_key: Composable = SQL("content")
    if key:
        row_key = SQL("jsonb_build_array({})").format(SQL(", ").join(SQL("content -> {}").format(each) for each in key))
    columns = SQL(", ").join(map(Identifier, shared))
    query = SQL(DIFFERING).format(columns=columns, old=old, new=new, key=row_key, limit=ROWS_KEPT)
    for old_row, new_row, differing, added, removed, total in connection.execute(query):
        difference.examples.append(RowDifference(old_row, new_row, [each for each in shared if each in differing]))
        difference.added, difference.removed, difference.changed = added, removed, total - added - removed
    return difference


def row_count(connection: psycopg.Connection, relation: Identifier) -> int:
    count: int = connection.execute(SQL("select count(*) from {}").format(relation)).fetchall()[0][0]
    return count


def _column_changes(old: dict[str, str], new: dict[str, str]) -> list[str]:
    return [
        *(f"gains the column {name}" for name in new if name not in old),
        *(f"loses the column {name}" for name in old if name not in new),
        *(f"has {name} as {new[name]}, not {old[name]}" for name in new if old.get(name, new[name]) != new[name]),
    ]
