"""Puts small CSV files into the gates' queries, which run before any build has made tables of the seeds."""

import csv
import io
import re
from pathlib import Path

from psycopg import sql

from shadowsettle import bundled
from shadowsettle.errors import ShadowsettleError

_PLACEHOLDER = re.compile(r"\{(list|seed):(\w+)\}")


def with_lists(query: str, suite: Path, dbt_project_dir: Path | None) -> str:
    """Replaces {list:NAME} with the rows of NAME.csv beside the suite, and {seed:NAME} with those of a seed."""

    def rows_named(found: re.Match[str]) -> str:
        kind, file_name = found[1], f"{found[2]}.csv"
        if kind == "list":
            return _as_table(suite.with_name(file_name), suite)
        # A user's copy of the project may be older than the seed.
        own = sorted((dbt_project_dir / "seeds").rglob(file_name)) if dbt_project_dir else []
        return _as_table(own[0] if own else bundled.folder("dbt_project") / "seeds" / file_name, suite)

    return _PLACEHOLDER.sub(rows_named, query)


def _as_table(path: Path, suite: Path) -> str:
    try:
        reader = csv.reader(io.StringIO(path.read_text(encoding="utf-8-sig")))
        lines = [(reader.line_num, [cell.strip() for cell in row]) for row in reader if "".join(row).strip()]
    except (OSError, ValueError, csv.Error) as error:
        raise ShadowsettleError(f"The suite {suite.name} needs {path}, which cannot be read: {error}") from error
    if not lines:
        raise ShadowsettleError(f"The suite {suite.name} needs {path}, which has no headings.")
    (_, headings), *rows = lines
    for number, row in rows:
        if len(row) != len(headings):
            raise ShadowsettleError(f"{path}, line {number}: it has {len(row)} cells under {len(headings)} headings.")
    arrays = [
        sql.SQL("array[{}]::text[]").format(sql.SQL(", ").join(sql.Literal(row[place] or None) for _, row in rows))
        for place in range(len(headings))
    ]
    names = [sql.Identifier(heading.lower()) for heading in headings]
    table = sql.SQL("(select * from unnest({}) as listed ({}))")
    return table.format(sql.SQL(", ").join(arrays), sql.SQL(", ").join(names)).as_string()
