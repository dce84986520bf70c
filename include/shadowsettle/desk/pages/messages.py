"""Market messages and their exceptions."""

import json
from decimal import Decimal
from typing import Annotated, Literal
from urllib.parse import parse_qsl
from uuid import UUID

from fastapi import APIRouter, Form
from fastapi.responses import Response

from shadowsettle import decisions
from shadowsettle.desk.visit import Desk
from shadowsettle.errors import UsageError
from shadowsettle.reports._portfolio import unused_types

routes = APIRouter()

FILTERS = ("mprn", "message_type", "from_date", "to_date", "show", "page")
# The marts show a decision only after a build.
LATEST_DECISION = """
    left join (
        select distinct on (message_id, exception) message_id, exception, is_ignored, decided_by, decided_at, note
        from ops.ignored_exceptions inner join ops.decisions using (decision_id)
        order by message_id, exception, decision_id desc
    ) as decided using (message_id, exception)
"""
SEARCH = """
    select
        mprn, message_type, read_date, market_timestamp, {status} as status, exception, detail, message_id,
        decided.is_ignored, decided.decided_by, decided.decided_at, decided.note
    from {source} {latest_decision}
    where (%(mprn)s = '' or mprn = %(mprn)s) and %(type)s in ('', message_type)
        and coalesce(read_date, (market_timestamp at time zone 'Europe/Dublin')::date)
            between %(from)s::date and %(to)s::date
        and (%(show)s not in ('open', 'ignored') or coalesce(decided.is_ignored, false) = (%(show)s = 'ignored'))
    order by read_date desc nulls last, mprn, market_timestamp desc, message_id
"""
UNUSED = """
    select message_id, market_timestamp, recipient_id, transaction_reference, file_name
    from messages where mprn is null and message_type = %s
    order by market_timestamp desc, message_id
"""
# Two files may share a name. A message's id starts as its file's hash does.
FILE_OF_MESSAGE = "select file_id from ops.files where state = 'loaded' and file_name = %s and starts_with(sha256, %s)"


@routes.get("/messages")
def messages(
    desk: Desk, mprn: str = "", message_type: str = "", from_date: str = "", to_date: str = "", show: str = ""
) -> Response:
    mprn = mprn.strip()
    has_all = bool(mprn) and not show  # the view of all messages is quick only for one MPRN
    source, status = ("messages", "status") if has_all else ("message_exceptions", "'exception'")
    wanted = {
        "mprn": mprn,
        "type": message_type.strip().upper().removeprefix("N"),
        "from": from_date or "-infinity",
        "to": to_date or "infinity",
        "show": show,
    }
    page = desk.page(SEARCH.format(source=source, status=status, latest_decision=LATEST_DECISION), wanted)
    return desk.render("messages/list.html", messages=page, has_all=has_all)


@routes.get("/messages/unused")
def _unused(desk: Desk, message_type: str = "") -> Response:
    page = desk.page(UNUSED, [message_type]) if message_type else None
    return desk.render("messages/unused.html", types=unused_types(desk.marts), message_type=message_type, messages=page)


@routes.get("/messages/{message_id}")
def message(desk: Desk, message_id: UUID, mprn: str = "") -> Response:
    """Shows one message. `mprn` is blank only for a message of an unused type."""
    query = f"""
        select *, content::text as fields from messages {LATEST_DECISION}
        where {"mprn = %(mprn)s" if mprn else "mprn is null"} and message_id = %(id)s
    """
    otherwise = f"MPRN {mprn} has no such message." if mprn else "There is no such message without an MPRN."
    found = desk.row(query, {"mprn": mprn, "id": message_id}, otherwise)
    files = desk.rows(FILE_OF_MESSAGE, [found["file_name"], message_id.hex[:24]])
    return desk.render(
        "messages/message.html",
        message=found,
        content=json.loads(found["fields"], parse_float=Decimal),
        file_id=files[0]["file_id"] if files else None,
    )


@routes.post("/messages/decide")
def decide(
    desk: Desk,
    decision: Annotated[Literal["ignore", "reopen"], Form()],
    exception: Annotated[list[str] | None, Form()] = None,
    note: Annotated[str, Form()] = "",
    search: Annotated[str, Form()] = "",
) -> Response:
    if not exception:
        raise UsageError("Tick at least one exception.")
    try:
        chosen = {(mprn, UUID(message_id), code) for mprn, message_id, code in (e.rsplit("|", 2) for e in exception)}
    except ValueError as error:
        raise UsageError("An exception is named by its MPRN, message id and code, with | between them.") from error
    is_ignored = decision == "ignore"
    count = decisions.ignore_chosen_exceptions(
        desk.settings, desk.visitor.name, chosen, is_ignored=is_ignored, note=note.strip() or None
    )
    if count:
        desk.visitor.start_settle()
    notice = f"{'Ignored' if is_ignored else 'Reopened'} {count} exception{'' if count == 1 else 's'}."
    return desk.redirect("/messages", notice, **{name: value for name, value in parse_qsl(search) if name in FILTERS})
