"""Runs the gates' own queries on rows that are not yet in a file, so that a form is answered at once."""

import json
from collections.abc import Sequence
from decimal import Decimal

from shadowsettle.desk.reference.tables import Table
from shadowsettle.desk.visit import Row, Visit
from shadowsettle.landing.suites import read_checks
from shadowsettle.warehouse.project._overlay import project_folder

NEWEST_FILE_ID = 2**31 - 1  # The rows will be later than any file's.


def numbered(rows: Sequence[Row]) -> list[Row]:
    """The rows that were not typed get line numbers after those that were."""
    last = max(row.get("line_number", 1) for row in rows)
    return [{"line_number": last + place, **row, "file_id": NEWEST_FILE_ID} for place, row in enumerate(rows, 1)]


def objections(desk: Visit, table: Table, rows: Sequence[Row], *, are_warnings: bool) -> list[tuple[int, str]]:
    """The line and the detail of each warning, or else of each fault."""
    batch = json.dumps(numbered(rows), default=lambda value: f"{value:f}" if isinstance(value, Decimal) else str(value))
    found = []
    for check in read_checks(desk.settings.expectations_dir, project_folder(desk.settings)):
        if check.table == table.name and (check.on_failure == "warn") == are_warnings:
            unexpected = check.query.replace("{batch}", "batch").rstrip().rstrip(";")
            query = f"""
                with batch as (
                    select checked.*, {check.key} as row_key
                    from jsonb_populate_recordset(null::raw.{table.name}, <rows>::jsonb) as checked
                    where {check.where}
                )
                select line_number, detail from ({unexpected}) as found
            """
            for row in desk.rows(query.replace("%", "%%").replace("<rows>", "%s"), [batch]):
                found.append((row["line_number"], row["detail"] or check.description))
    return found


def in_words(found: Sequence[tuple[int, str]], rows: Sequence[Row], most: int) -> str:
    shown = [f"line {line}: {text}" if len(rows) > 1 else text for line, text in sorted(found)[:most]]
    return "; ".join(shown) + (f"; and {len(found) - most:,} more" if len(found) > most else "")
