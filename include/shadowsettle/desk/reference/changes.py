"""Turns what a person typed into a reference file, tries it on the reader and the gates, and registers it."""

import csv
import io
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from shadowsettle.desk.reference import _latest, _trial, rate_rows
from shadowsettle.desk.reference.tables import RATES, Table
from shadowsettle.desk.visit import Row, Visit
from shadowsettle.errors import UsageError
from shadowsettle.landing.register import receive
from shadowsettle.layouts import load_layouts
from shadowsettle.readers import read_file

FAULTS_SHOWN = 5
# A file that has not been read could hold anything, but only the desk's own are known to be rates.
WAITING_RATES = f"""
    select file_name from ops.files
    where state = 'pending' and read_at is null and starts_with(file_name, 'desk_rates_')
    union all
    select file_name from raw.rates inner join ops.files using (file_id)
    where {RATES.is_key} and state in ('pending', 'loaded') and coalesce(build_id > (
        select max(build_id) from ops.builds where marts_schema = 'marts' and published_at is not null
    ), true)
    limit 1
"""


def cell(value: Any) -> str:
    """A value as a file or a form holds it, with all its digits."""
    return "" if value is None else f"{value:f}" if isinstance(value, Decimal) else str(value)


def read_text(desk: Visit, table: Table, text: str, source: str) -> list[Row]:
    with TemporaryDirectory() as folder:
        path = Path(folder, "typed.csv")
        path.write_bytes(text.encode(errors="replace"))
        reading = read_file(path, source, load_layouts(desk.settings.layouts_dir))
        if reading.kind != table.name:
            raise UsageError(f"{source} has the columns of {reading.kind}, and not those of {table.name}.")
        rows = [dict(zip(batch.columns, row, strict=True)) for batch in reading.batches for row in batch.rows]
    if not rows:
        raise UsageError(f"{source} has no rows.")
    if reading.unrecognised:
        raise UsageError(f"{source} has something that would be left out: {'; '.join(reading.unrecognised)}.")
    return rows


def read_form(desk: Visit, table: Table, form: Mapping[str, Any]) -> Row:
    return read_text(desk, table, _csv(table, [form]), "The form")[0]


def save(desk: Visit, table: Table, rows: Sequence[Row], replacing: Row | None = None, is_merged: bool = False) -> int:
    """Registers the rows as a pending file from this person, and returns its id.

    `is_merged` says that the rows already take in the changes that are waiting to be settled.
    """
    _try_gates(desk, table, rows)
    if table is RATES:
        rows = _with_rates_that_follow(desk, rows, replacing, is_merged)
        _try_gates(
            desk, table, rows, " The other tiers in force are restated with it: paste all tiers to move a limit."
        )
    with TemporaryDirectory() as folder:
        path = Path(folder, f"desk_{table.name}_{datetime.now(UTC):%Y%m%d_%H%M%S}.csv")
        path.write_bytes(_csv(table, rows).encode())
        return receive(desk.settings, [path], remove=True, actor=desk.visitor.name, origin="a change at the desk")[0]


def _with_rates_that_follow(desk: Visit, rows: Sequence[Row], replacing: Row | None, is_merged: bool) -> list[Row]:
    rows = [*rows, *(rate_rows.dropped_days(replacing, rows[0]) if replacing else [])]
    by_key = defaultdict(list)
    for row in rows:
        by_key[tuple(cell(row[name]).upper() for name in RATES.key)].append(row)
    for parts, sent in by_key.items():
        key = dict(zip(RATES.key, parts, strict=True))
        held = _latest.rows(desk, RATES, sent[0])
        is_tiered = any(row["tier_from"] or row["tier_to"] for row in (*held, *sent))
        # Rows that were written without sight of a waiting change could undo it.
        if (is_tiered or replacing) and not is_merged and (waiting := desk.rows(WAITING_RATES, key)):
            raise UsageError(f"{waiting[0]['file_name']} has yet to be settled. Send this again when it has been.")
        # The mart has yet to show what a withdrawn file had hidden.
        decision = _latest.last_withdrawal(desk, RATES, sent[0]) if is_tiered or replacing else None
        if decision and decision["is_unbuilt"]:
            raise UsageError(
                f"{decision['decided_by']}'s decision on file {decision['file_id']}, which has this rate, "
                "has yet to be settled. Send this again when it has been."
            )
        rows += rate_rows.other_tiers([row for row in held if row != replacing], sent)
    return rows


def _try_gates(desk: Visit, table: Table, rows: Sequence[Row], advice: str = "") -> None:
    """Refuses rows that the gates would set aside, since saving them would change nothing."""
    faults = _trial.objections(desk, table, rows, are_warnings=False)
    # The gates do not look at a withdrawal.
    faults += [
        (row["line_number"], "valid_to is before valid_from")
        for row in _trial.numbered(rows)
        if row.get("withdrawn") and row.get("valid_to") and row["valid_to"] < row["valid_from"]
    ]
    if faults:
        raise UsageError(f"Nothing was changed: {_trial.in_words(faults, rows, FAULTS_SHOWN)}.{advice}")


def _csv(table: Table, rows: Sequence[Mapping[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([*table.columns, "withdrawn"])
    for row in rows:
        writer.writerow([*(cell(row.get(name)) for name in table.columns), "true" if row.get("withdrawn") else "false"])
    return text.getvalue()
