"""The loose money on the bills, and the forms that match what is left of it to findings and undo that."""

from typing import Annotated, Literal
from uuid import UUID

from fastapi import APIRouter, Form, HTTPException
from fastapi.responses import Response

from shadowsettle.decisions._credits import LATEST_MATCHES, WAITING, match_credit, unmatch_credit
from shadowsettle.desk.visit import Desk, Visit
from shadowsettle.reports._credit_list import CREDITS, KINDS
from shadowsettle.reports._portfolio import has_mart
from shadowsettle.reports._verdicts import BIGGEST_FIRST, FINDINGS_WITH_STATE

routes = APIRouter()

FindingIds = Annotated[list[UUID], Form(default_factory=list)]
Note = Annotated[str, Form()]

TOTALS = f"""
    select
        currency, count(*) as credit_count, sum(net_amount) as net_amount, sum(vat_amount) as vat_amount,
        sum(amount) as amount, sum(left_amount) as left_amount
    from ({CREDITS}) as credits
    group by currency order by currency
"""
ALLOCATIONS = """
    select findings.*, allocations.amount as allocated_amount, is_matched_by_person, matched_by
    from credit_allocations as allocations
    inner join findings using (finding_id)
    where credit_id = %s
    order by invoice_date, invoice_number, line_number, finding_id, is_matched_by_person
"""
# A match stands until it is undone, even if its finding has gone.
MATCHES = f"""
    select
        findings.*, matches.finding_id as matched_id, matches.amount as matched_amount, decided_by, decided_at, note,
        waiting.finding_id is not null as is_waiting
    from ({LATEST_MATCHES}) as matches
    left join ({WAITING}) as waiting using (credit_id, finding_id)
    left join findings using (finding_id)
    where matches.credit_id = %s and (matches.amount is not null or waiting.amount <> 0)
    order by decision_id, position
"""
# A credit settles an overcharge, and a debit an undercharge.
CANDIDATES = f"""
    select * from {FINDINGS_WITH_STATE} as findings
    where currency = %(currency)s and open_amount * %(left_amount)s < 0 and finding_id <> all(%(matched)s::uuid[])
        and (%(account)s = '' or upper(account) = upper(%(account)s))
        and (%(invoice)s = '' or upper(invoice_number) = upper(%(invoice)s))
    order by account is distinct from %(own_account)s, scheme <> %(scheme)s, {BIGGEST_FIRST}
"""


def _require_credits(desk: Visit) -> None:
    if not has_mart(desk.marts, "credits"):
        raise HTTPException(
            404, "These marts have no credits. The next build adds them, unless you keep a whole copy of older rules."
        )


@routes.get("/credits")
def list_credits(desk: Desk, account: str = "", show: Literal["", "all"] = "") -> Response:
    _require_credits(desk)
    chosen = {"account": account.strip() or None, "is_left_only": not show}
    return desk.render(
        "credits/list.html", credits=desk.page(CREDITS, chosen), totals=desk.rows(TOTALS, chosen), kinds=KINDS
    )


@routes.get("/credits/{credit_id}")
def show_credit(desk: Desk, credit_id: UUID, account: str = "", invoice: str = "") -> Response:
    _require_credits(desk)
    credit = desk.row("select * from credits where credit_id = %s", [credit_id], "There is no such credit.")
    matches = desk.rows(MATCHES, [credit_id])
    chosen = credit | {
        "own_account": credit["account"],
        "account": account.strip(),
        "invoice": invoice.strip(),
        "matched": [row["matched_id"] for row in matches if row["matched_amount"] is not None],
    }
    return desk.render(
        "credits/credit.html",
        credit=credit,
        allocations=desk.rows(ALLOCATIONS, [credit_id]),
        matches=matches,
        candidates=desk.page(CANDIDATES, chosen) if credit["left_amount"] else None,
        kinds=KINDS,
    )


@routes.post("/credits/{credit_id}/matches")
def match(desk: Desk, credit_id: UUID, finding_id: FindingIds, note: Note = "") -> Response:
    said = match_credit(desk.settings, desk.visitor.name, credit_id, finding_id, note=note.strip() or None)
    return _settle(desk, credit_id, said)


@routes.post("/credits/{credit_id}/matches/undo")
def unmatch(desk: Desk, credit_id: UUID, finding_id: FindingIds, note: Note = "") -> Response:
    said = unmatch_credit(desk.settings, desk.visitor.name, credit_id, finding_id, note=note.strip() or None)
    return _settle(desk, credit_id, said)


def _settle(desk: Visit, credit_id: UUID, said: str) -> Response:
    desk.visitor.start_settle()
    return desk.redirect(f"/credits/{credit_id}", f"{said} The figures follow when the settle that has started ends.")
