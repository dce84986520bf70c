"""Raises disputes and adds to their history. The marts show both at once, without a build."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from uuid import UUID

from psycopg.rows import dict_row
from psycopg.sql import SQL, Identifier, Placeholder

from shadowsettle import _limits
from shadowsettle.disputes.items import Disputable
from shadowsettle.errors import UsageError
from shadowsettle.reports.marts import Marts, Row
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

# A refused dispute is closed for good, which frees its items to be raised again.
NEXT_STATUSES = {
    "open": ("sent", "accepted", "refused"),
    "sent": ("accepted", "refused", "open"),
    "accepted": ("refused", "open"),
    "refused": (),
}
ITEM_COLUMNS = (
    *("dispute_id", "kind", "invoice_id", "invoice_number", "line_number", "account", "serial_number", "charge"),
    *("timeslot", "state", "period_start", "period_end", "statement", "period", "twins_before", "other_timeslots"),
    *("invoiced_quantity", "shadow_quantity", "invoiced_amount", "shadow_amount", "disputed_amount", "cause"),
    *("file_name", "working"),
)
ADD_ITEM = SQL("insert into ops.dispute_items ({}) values ({})").format(
    SQL(", ").join(map(Identifier, ITEM_COLUMNS)), SQL(", ").join(Placeholder() * len(ITEM_COLUMNS))
)
ADD_DISPUTE = "insert into ops.disputes (scheme, sender, currency, raised_by) values (%s, %s, %s, %s) returning *"
ADD_BASELINES = (
    "insert into ops.dispute_baselines select item_id, billed_amount from dispute_items where dispute_id = %s"
)
STATUS = "select event from ops.dispute_events where dispute_id = %s and event <> 'note' order by event_id desc limit 1"


def raise_dispute(
    settings: Settings,
    actor: str,
    *,
    line_ids: Collection[UUID] = (),
    invoice_ids: Sequence[UUID] = (),
    half_hours: Sequence[str] = (),
    note: str = "",
) -> int:
    """Disputes lines, the net totals of entered invoices, or half-hours. Returns the dispute's number."""
    with _one_at_a_time(settings) as marts:
        disputable = Disputable(marts, settings.tolerance)
        items = [
            *disputable.lines(line_ids),
            *map(disputable.net_total, dict.fromkeys(invoice_ids)),
            *map(disputable.half_hour, dict.fromkeys(half_hours)),
        ]
        dispute_id: int = marts.execute(ADD_DISPUTE, [*_addressee(items), actor]).fetchall()[0]["dispute_id"]
        rows = (item | {"dispute_id": dispute_id} for item in items)
        marts.executemany(ADD_ITEM, [[row.get(column) for column in ITEM_COLUMNS] for row in rows])
        marts.execute(ADD_BASELINES, [dispute_id])
        _add_event(marts, actor, dispute_id, "open", note, f"Raised dispute {dispute_id}.")
    return dispute_id


def record_event(settings: Settings, actor: str, dispute_id: int, event: str, note: str = "") -> None:
    """Gives a dispute a new status, or with the event `note` only a note."""
    with _one_at_a_time(settings) as marts:
        latest = marts.execute(STATUS, [dispute_id]).fetchone()
        if latest is None:
            raise UsageError(f"There is no dispute {dispute_id}.")
        if event == "note":
            if not note.strip():
                raise UsageError("The note is empty.")
            message = f"Added a note to dispute {dispute_id}."
        elif event in NEXT_STATUSES[latest["event"]]:
            message = f"Marked dispute {dispute_id} as {event}."
        else:
            raise UsageError(f'Dispute {dispute_id} is {latest["event"]}, and cannot be marked as "{event}".')
        _add_event(marts, actor, dispute_id, event, note, message)


@contextmanager
def _one_at_a_time(settings: Settings) -> Iterator[Marts]:
    """Gives a cursor on the marts that sees one build throughout, while no one else can change disputes.

    The lock is taken before the transaction begins, so the cursor also sees any dispute that it waited for.
    """
    with connect(settings) as connection:
        connection.execute("select pg_advisory_lock(hashtext('shadowsettle disputes'))")
        with connection.transaction(), connection.cursor(row_factory=dict_row) as cursor:
            cursor.execute("set transaction isolation level repeatable read")
            cursor.execute("set local search_path = marts; set local jit = off")
            yield cursor


def _addressee(items: Sequence[Row]) -> tuple[str, str | None, str]:
    addressees = {(item["scheme"], item["sender"], item["currency"]) for item in items}
    if not addressees:
        raise UsageError("Choose at least one line or half-hour to dispute.")
    if len(addressees) > 1:
        names = "; ".join(sorted(", ".join(filter(None, addressee)) for addressee in addressees))
        raise UsageError(f"A dispute has one scheme, sender and currency. Raise one for each of these: {names}.")
    return addressees.pop()


def _add_event(marts: Marts, actor: str, dispute_id: int, event: str, note: str, message: str) -> None:
    _limits.require("The note", _limits.note, note)
    marts.execute(
        "insert into ops.dispute_events (dispute_id, event, note, recorded_by) values (%s, %s, %s, %s)",
        [dispute_id, event, note.strip() or None, actor],
    )
    marts.execute(
        "insert into ops.process_log (actor, step, state, message) values (%s, 'dispute', %s, %s)",
        [actor, event, f"{message} {note}".strip()],
    )
