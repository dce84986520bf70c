"""Invoices as the findings layer has them: the list with its totals, one invoice's position, and a SEM invoice."""

from typing import Any
from uuid import UUID

from fastapi import HTTPException
from fastapi.responses import Response

from shadowsettle.desk.visit import Row, Visit
from shadowsettle.reports import _verdicts

AMOUNTS = ("stated", "confirmed", "finding", "unconfirmed", "credited", "open", "query")
IN_BOTH = ("scheme", "invoice_number", "invoice_date", "currency", "period_start", "period_end")

# A SEM invoice is only among the positions, and one that was entered without a total may have no position.
INVOICES = f"""(
    select
        invoice_id, is_entered, is_vat_stated, coalesce(recipient_id, positions.participant) as recipient,
        {", ".join(f"coalesce(positions.{name}, invoices.{name}) as {name}" for name in IN_BOTH)},
        {", ".join(f"positions.{name}_amount" for name in AMOUNTS)}
    from invoice_positions as positions
    full join invoices using (invoice_id)
) as listed"""

SEM_COMPONENTS = """
    select * from sem_invoice_variances
    where invoice_number = %(invoice_number)s and participant = %(participant)s and statement <> 'best_available'
    order by component, period_start, statement
"""


def require_findings(desk: Visit) -> None:
    if not desk.has_findings:
        raise HTTPException(
            404,
            "These marts have no findings. The next build adds them, unless you keep a whole copy of older rules. "
            "Until then, the overview and the invoices show each line's variance.",
        )


def listing(desk: Visit, condition: str, parameters: dict[str, Any]) -> Response:
    """The invoices that meet a condition. The totals are over all their pages."""
    query = f"select * from {INVOICES} where {condition} order by invoice_date desc, invoice_number, invoice_id"
    sums = ", ".join(f"sum({name}_amount) as {name}_amount" for name in AMOUNTS)
    totals = f"select currency, count(stated_amount) as invoice_count, {sums} from {INVOICES} where {condition}"
    return desk.render(
        "invoices/list.html",
        invoices=desk.page(query, parameters),
        totals=desk.rows(f"{totals} group by currency order by currency", parameters),
        schemes=[row["scheme"] for row in desk.rows(f"select distinct scheme from {INVOICES} order by scheme")],
    )


def standing(desk: Visit, invoice_id: UUID) -> dict[str, Any]:
    """What heads an invoice's pages. Marts without findings give no position."""
    if not desk.has_findings:
        return {"position": None}
    return {
        "position": _verdicts.position(desk.marts, invoice_id),
        "unconfirmed": _verdicts.unconfirmed(desk.marts, invoice_id),
        "whole_findings": _verdicts.findings(desk.marts, invoice_id=invoice_id, kind="invoice_total"),
    }


def findings_of(desk: Visit, invoice_id: UUID) -> dict[str, Any]:
    require_findings(desk)
    marts = desk.marts
    return {
        "findings": desk.page_from(lambda *rows: _verdicts.findings(marts, None, *rows, invoice_id=invoice_id)),
        "totals": _verdicts.finding_totals(marts, invoice_id=invoice_id),
    }


def findings_on(desk: Visit, lines: list[Row]) -> list[Row]:
    if not desk.has_findings:
        return []
    query = f"select * from {_verdicts.FINDINGS_WITH_STATE} as findings where line_id = any(%s) order by kind"
    return desk.rows(query, [[line["line_id"] for line in lines]])


def is_sem(desk: Visit, invoice_id: UUID) -> bool:
    position = _verdicts.position(desk.marts, invoice_id) if desk.has_findings else None
    return position is not None and position["scheme"] == "SEM"


def sem_invoice(desk: Visit, invoice_id: UUID) -> Response:
    values = standing(desk, invoice_id) | findings_of(desk, invoice_id)
    return desk.render("invoices/sem.html", components=desk.rows(SEM_COMPONENTS, values["position"]), **values)
