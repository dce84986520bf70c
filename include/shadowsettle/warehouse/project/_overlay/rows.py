"""Adds a user's rows to one of our seeds, which goes on following our releases."""

import csv
import io
from pathlib import Path

from shadowsettle.errors import ShadowsettleError


def with_rows(seed: str, added: str, path: Path) -> str:
    """The added rows go by their headings, so a column that they lack is blank. `path` is their file."""
    (_, headings), *ours = read_rows(seed, path)
    (first_line, given), *theirs = read_rows(added, path)
    given = [heading.strip() for heading in given]
    for heading in given:
        if heading not in headings or given.count(heading) > 1:
            raise ShadowsettleError(
                f'{path}, line {first_line}: the heading "{heading}" is repeated, or is not one of the seed\'s: '
                f"{', '.join(headings)}."
            )
    rows = [row for _, row in ours]
    width = _key_width(rows, len(headings))
    for number, cells in theirs:
        by_heading = dict(zip(given, cells, strict=True))
        row = [by_heading.get(heading, "").strip() for heading in headings]
        if any(other[:width] == row[:width] for other in rows):
            key = ", ".join(f'{heading} "{cell}"' for heading, cell in zip(headings[:width], row, strict=False))
            raise ShadowsettleError(
                f"{path}, line {number}: the seed already has a row for {key}. To change one of our rows, "
                f"take the whole seed: shadowsettle overlay add seed:{path.name.partition('.')[0]}"
            )
        rows.append(row)
    if not theirs:
        return seed
    written = io.StringIO()
    csv.writer(written, lineterminator="\n").writerows(rows[len(ours) :])
    return f"{seed.rstrip()}\n{written.getvalue()}"


def read_rows(text: str, path: Path) -> list[tuple[int, list[str]]]:
    """The headings and then each row, with its line's number."""
    reader = csv.reader(io.StringIO(text), strict=True)
    try:
        rows = [(reader.line_num, row) for row in reader if "".join(row).strip()]
    except csv.Error as error:
        raise ShadowsettleError(f"{path}, line {reader.line_num}: {error}.") from None
    if not rows:
        raise ShadowsettleError(f"{path} has no headings.")
    for number, row in rows:
        if len(row) != len(rows[0][1]):
            raise ShadowsettleError(f"{path}, line {number}: it has {len(row)} cells under {len(rows[0][1])} headings.")
    return rows


def _key_width(rows: list[list[str]], most: int) -> int:
    """A seed's key is its first columns: as few as tell its rows apart. A key given twice would double a join."""
    return next((width for width in range(1, most) if len({tuple(row[:width]) for row in rows}) == len(rows)), most)
