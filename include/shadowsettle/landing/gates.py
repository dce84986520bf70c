"""Decides the state of the files that have been read, from what the gates' expectations find."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import psycopg
from psycopg import sql

from shadowsettle.landing import _plausible_dates, process_log, validation
from shadowsettle.landing.suites import Check, read_checks
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import database_url
from shadowsettle.warehouse.database.copy import analyze_grown_tables
from shadowsettle.warehouse.project._overlay import project_folder

FAULTS_SHOWN = 3
_WARNINGS_SHOWN = 20  # More warnings are shown than faults, because no table lists the rest of them.
HELD = "The file counts for nothing until it is released."
_FAULTS = sql.Identifier("ops", "reference_faults")
SET_ASIDE = """
    with keyed as (
        select file_id, line_number, {key} as row_key from {table} where file_id = any(%(files)s)
    ),
    faults as (
        select distinct on (file_id, line_number) *
        from unnest(%(file_ids)s::bigint[], %(lines)s::integer[], %(faults)s::text[], %(details)s::text[])
            with ordinality as fault (file_id, line_number, fault, detail, position)
        order by file_id, line_number, position
    ),
    first_faults as (
        select distinct on (file_id, row_key) * from faults join keyed using (file_id, line_number)
        order by file_id, row_key, line_number
    )
    insert into {faults} (file_id, raw_table, line_number, row_key, fault, detail)
    select
        file_id, %(table)s, line_number, row_key, coalesce(own.fault, first.fault),
        coalesce(own.detail, 'set aside with line ' || first.faulty_line || ': ' || first.detail)
    from keyed
    join (select file_id, row_key, line_number as faulty_line, fault, detail from first_faults) as first
        using (file_id, row_key)
    left join faults as own using (file_id, line_number)
    on conflict do nothing
"""


@dataclass(frozen=True)
class Fault:
    check: Check
    file_id: int
    line_number: int | None
    detail: str


def lock(connection: psycopg.Connection) -> None:
    """Makes this connection, until it closes, the only one that decides states."""
    connection.execute("select pg_advisory_lock(hashtext('shadowsettle.gate'))")


def decide_read_files(settings: Settings, connection: psycopg.Connection) -> list[int]:
    """Runs the gates on the files that have been read, and sets their states. The connection must hold `lock`."""
    files = connection.execute("""
        select file_id, file_name, raw_tables, kind, record_count from ops.files
        where state = 'pending' and read_at is not null order by file_id
    """).fetchall()
    if not files:
        return []
    analyze_grown_tables(connection)
    tables = {file_id: raw_tables for file_id, _, raw_tables, *_ in files}
    present = set().union(*tables.values())
    every_check = read_checks(settings.expectations_dir, project_folder(settings)) + _plausible_dates.checks()
    checks = [check for check in every_check if check.table in present]
    found = validation.unexpected_rows(database_url(settings), checks, list(tables)) if checks else {}
    faults: dict[int, list[Fault]] = {file_id: [] for file_id in tables}
    for check, rows in found.items():
        for row in rows:
            fault = Fault(check, row["file_id"], row["line_number"], row["detail"] or check.description)
            faults.get(fault.file_id, []).append(fault)

    states, reasons, messages = [], [], {}
    for file_id, file_name, _, kind, record_count in files:
        state, reason = _verdict(file_name, faults[file_id])
        states.append(state)
        reasons.append(reason)
        messages[file_id] = reason or f"{file_name}: loaded as {kind}. Records: {record_count}."
    with connection.transaction():
        _store_results(connection, checks, tables, faults)
        _set_keys_aside(connection, [fault for of_file in faults.values() for fault in of_file])
        connection.execute(
            """
            update ops.files
            set state = verdict.state, reason = verdict.reason,
                counts_from = case when verdict.state = 'loaded' then received_at end
            from unnest(%s::bigint[], %s::text[], %s::text[]) as verdict (file_id, state, reason)
            where files.file_id = verdict.file_id
            """,
            [list(tables), states, reasons],
        )
        process_log.record(connection, process_log.current_actor(), "gate", messages)
    return list(tables)


def _verdict(file_name: str, faults: list[Fault]) -> tuple[str, str | None]:
    state, reason = _state(file_name, [fault for fault in faults if fault.check.on_failure != "warn"])
    if not (warnings := [fault for fault in faults if fault.check.on_failure == "warn"]):
        return state, reason
    doubts = _describe(warnings, _WARNINGS_SHOWN)
    if reason:
        return state, f"{reason} Check also {doubts}."
    return state, f"{file_name}, {doubts}. The file was loaded as it is."


def _state(file_name: str, faults: list[Fault]) -> tuple[str, str | None]:
    if holding := [fault for fault in faults if fault.check.on_failure == "hold_file"]:
        return "held", f"{file_name}, {_describe(holding)}. {HELD}"
    if faults:
        return "loaded", (
            f"{file_name}, {_describe(faults)}. The rows of each key at fault were set aside, "
            "and are listed in reference_faults. The rest of the file was loaded."
        )
    return "loaded", None


def _describe(faults: list[Fault], most: int = FAULTS_SHOWN) -> str:
    shown = sorted(faults, key=lambda fault: (fault.line_number or 0, fault.detail))[:most]
    text = "; ".join(
        f"line {fault.line_number}: {fault.detail}" if fault.line_number else fault.detail for fault in shown
    )
    return text if len(faults) == len(shown) else f"{text}; and {len(faults) - len(shown):,} more"


def _store_results(
    connection: psycopg.Connection, checks: list[Check], tables: dict[int, list[str]], faults: dict[int, list[Fault]]
) -> None:
    statement = "copy ops.gate_results (file_id, gate, expectation, is_passed, detail) from stdin"
    with connection.cursor() as cursor, cursor.copy(statement) as copy:
        for file_id, raw_tables in tables.items():
            for gate, name in dict.fromkeys((check.gate, check.name) for check in checks if check.table in raw_tables):
                own = [fault for fault in faults[file_id] if (fault.check.gate, fault.check.name) == (gate, name)]
                copy.write_row((file_id, gate, name, not own, _describe(own) or None))


def _set_keys_aside(
    connection: psycopg.Connection, faults: list[Fault], schema: str = "raw", into: sql.Identifier = _FAULTS
) -> None:
    by_table = defaultdict(list)
    for fault in faults:
        if fault.check.on_failure == "set_key_aside":
            by_table[fault.check.table, fault.check.key].append(fault)
    for (table, key), own in by_table.items():
        values: dict[str, Any] = {
            "table": table,
            "files": list({fault.file_id for fault in own}),
            "file_ids": [fault.file_id for fault in own],
            "lines": [fault.line_number for fault in own],
            "faults": [fault.check.name for fault in own],
            "details": [fault.detail for fault in own],
        }
        statement = sql.SQL(SET_ASIDE).format(
            key=sql.SQL(key.replace("%", "%%")), table=sql.Identifier(schema, table), faults=into
        )
        connection.execute(statement, values)
