"""The findings, with the filters of `shadowsettle findings`, and one finding with its working."""

from dataclasses import fields
from uuid import UUID

from fastapi import APIRouter, HTTPException
from fastapi.responses import Response

from shadowsettle.desk._positions import require_findings
from shadowsettle.desk.visit import Desk, Visit
from shadowsettle.reports import _verdicts
from shadowsettle.reports._portfolio import rows_if_built
from shadowsettle.reports._verdicts import Filters
from shadowsettle.reports.explain import CHARGES, _working_of_finding

routes = APIRouter()

CREDITS = "select * from credit_allocations where finding_id = %s order by credit_invoice_number, credit_line_number"


@routes.get("/findings")
def list_findings(desk: Desk) -> Response:
    require_findings(desk)
    marts, filters = desk.marts, _filters(desk)
    _verdicts.check_filters(marts, filters)
    return desk.render(
        "findings/list.html",
        findings=desk.page_from(lambda limit, offset: _verdicts.findings(marts, filters, limit, offset)),
        totals=_verdicts.finding_totals(marts, filters),
        is_filtered=bool(filters.given()),
        schemes=_verdicts.schemes(marts),
        states=_verdicts.STATES,
    )


def _filters(desk: Visit) -> Filters:
    """An address may give a filter several values, as the command may."""
    asked = desk.request.query_params
    lists = {field.name: asked.getlist(field.name) for field in fields(Filters) if field.default == ()}
    return Filters.parse(min_amount=asked.get("min_amount"), max_amount=asked.get("max_amount"), **lists)


@routes.get("/findings/{finding_id}")
def show_finding(desk: Desk, finding_id: UUID) -> Response:
    require_findings(desk)
    if not (found := _verdicts.findings(desk.marts, finding_id=finding_id)):
        raise HTTPException(404, "There is no such finding. One goes when its line is cancelled or comes to agree.")
    finding = found[0]
    lines = desk.rows(CHARGES, [finding["invoice_id"], finding["line_number"]])
    is_entered = bool(desk.rows("select from invoices where invoice_id = %(invoice_id)s and is_entered", finding))
    return desk.render(
        "findings/finding.html",
        finding=finding,
        line=next((line for line in lines if line["line_id"] == finding["line_id"]), None),
        first_line=next(iter(lines), None),
        is_entered=is_entered,
        working=_working_of_finding(desk.marts, finding),
        credits=rows_if_built(desk.marts, "credit_allocations", CREDITS, finding_id),
    )
