"""Disputes: the list, one dispute with its history, and its workbook."""

from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Form
from fastapi.responses import Response
from psycopg.rows import dict_row

from shadowsettle.desk.visit import Desk, Row
from shadowsettle.disputes.record import NEXT_STATUSES, raise_dispute, record_event
from shadowsettle.reports.dispute import dispute_document
from shadowsettle.reports.wording import cause_label
from shadowsettle.reports.workbook import MEDIA_TYPE, as_workbook

routes = APIRouter()

TONES = {"open": "warn", "sent": "", "accepted": "good", "refused": "bad", "recovered": "good"}
TOTALS = """
    select
        currency,
        case when bool_and(outstanding_amount is not null) filter (where is_live) is not false
            then coalesce(sum(outstanding_amount) filter (where is_live), 0) end as outstanding_amount,
        case when bool_and(recovered_amount is not null) then sum(recovered_amount) end as recovered_amount
    from (select *, status not in ('refused', 'recovered') as is_live from disputes) as judged
    group by currency order by currency
"""


@routes.get("/disputes")
def list_disputes(desk: Desk, status: str = "") -> Response:
    disputes = desk.page("select * from disputes where %s in ('', status) order by dispute_id desc", [status])
    return desk.render("disputes/list.html", disputes=disputes, totals=desk.rows(TOTALS), tones=TONES)


@routes.post("/disputes")
def add_dispute(
    desk: Desk,
    line_id: Annotated[list[UUID], Form(default_factory=list)],
    invoice_id: Annotated[list[UUID], Form(default_factory=list)],
    half_hour: Annotated[list[str], Form(default_factory=list)],
    note: Annotated[str, Form()] = "",
) -> Response:
    dispute_id = raise_dispute(
        desk.settings, desk.visitor.name, line_ids=line_id, invoice_ids=invoice_id, half_hours=half_hour, note=note
    )
    return desk.redirect(f"/disputes/{dispute_id}", f"Dispute {dispute_id} is raised, and ready to download.")


@routes.get("/disputes/{dispute_id}")
def show_dispute(desk: Desk, dispute_id: int) -> Response:
    dispute = _dispute(desk, dispute_id)
    items = desk.page("select * from dispute_items where dispute_id = %s order by item_id", [dispute_id])
    events = "select * from dispute_events where dispute_id = %s order by event_id desc"
    return desk.render(
        "disputes/dispute.html",
        dispute=dispute,
        items=items,
        workings=list(dict.fromkeys(item["working"] for item in items.rows)),
        events=desk.page(events, [dispute_id], "history"),
        next_statuses=NEXT_STATUSES[dispute["recorded_status"]],
        cause_label=cause_label,
        tones=TONES,
    )


@routes.post("/disputes/{dispute_id}/events")
def add_event(
    desk: Desk, dispute_id: int, event: Annotated[str, Form()], note: Annotated[str, Form()] = ""
) -> Response:
    record_event(desk.settings, desk.visitor.name, dispute_id, event, note)
    return desk.redirect(f"/disputes/{dispute_id}", "The note is added." if event == "note" else f"Marked as {event}.")


@routes.get("/disputes/{dispute_id}/dispute.xlsx")
def download_dispute(desk: Desk, dispute_id: int) -> Response:
    _dispute(desk, dispute_id)
    document = dispute_document(desk.connection.cursor(row_factory=dict_row), dispute_id)
    return desk.download(as_workbook(document), f"{document.file_stem}.xlsx", MEDIA_TYPE)


def _dispute(desk: Desk, dispute_id: int) -> Row:
    return desk.row("select * from disputes where dispute_id = %s", [dispute_id], f"There is no dispute {dispute_id}.")
