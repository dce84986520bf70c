"""The SEM's bills by invoice, day and half-hour, against the PIR, the meter operator's figures and ours."""

from dataclasses import replace
from datetime import date
from typing import Annotated, Literal
from urllib.parse import parse_qsl, urlencode

from fastapi import APIRouter, Form, Query, Response
from psycopg.rows import dict_row
from pydantic import BaseModel

from shadowsettle import decisions
from shadowsettle.desk.optional_fields import OptionalDate, OptionalNumber
from shadowsettle.desk.visit import Desk
from shadowsettle.errors import UsageError
from shadowsettle.reports import sem
from shadowsettle.reports.sem import BEST_AVAILABLE, KEYS, MARTS, SIDES, UNDER_REVIEW, Grain, Selection

routes = APIRouter()

FURTHEST = """
    abs(coalesce(internal_difference, operator_difference, pir_difference)) desc nulls last,
    settlement_date, supplier_unit, component limit 5
"""
NAMES = """
    select statement, component
    from (select distinct statement, component from sem_invoice_variances) as billed
    left join (select statement, max(statement_rank) as rank from sem_daily_variances group by 1) as ranks
        using (statement)
    order by rank desc nulls last, statement desc
"""
POSITIONS = "select * from invoice_positions where scheme = 'SEM' and invoice_number = any(%s)"
FINDINGS = "select * from findings where kind = 'half_hour' and period_start = any(%s) order by certainty, cause"


class Filters(BaseModel):
    by: Grain = Grain.INVOICE
    figures: Literal["amounts", "volumes"] = "amounts"
    statement: str = BEST_AVAILABLE
    component: str = ""
    participant: str = ""
    unit: str = ""
    from_date: OptionalDate = None
    to_date: OptionalDate = None
    pir: OptionalNumber = None
    operator: OptionalNumber = None
    internal: OptionalNumber = None

    def selection(self) -> Selection:
        is_volumes = self.figures == "volumes"
        # The form has no PIR tolerance for volumes, but still sends it on the way there from amounts.
        sides = Selection(is_volumes=is_volumes).sides
        tolerances = {side: getattr(self, side) for side in SIDES if side in sides and getattr(self, side) is not None}
        return Selection(
            grain=self.by,
            is_volumes=is_volumes,
            statement=None if self.statement in ("all", "") else self.statement,
            component=self.component or None,
            from_date=self.from_date,
            to_date=self.to_date,
            tolerances=tolerances,
            participant=self.participant or None,
            unit=self.unit or None,
        )


@routes.get("/sem")
def bills(desk: Desk, filters: Annotated[Filters, Query()]) -> Response:
    selection = filters.selection()
    sem.require_known_names(desk.connection.cursor(row_factory=dict_row), selection)
    keys = ", ".join(KEYS[selection.grain])
    order = f"period_start desc, {keys}" if selection.grain is Grain.INVOICE else keys
    names = desk.rows(NAMES)
    days = replace(selection, grain=Grain.DAY)
    given = filters.model_dump(mode="json", exclude_defaults=True)
    rows, has_findings = desk.page(_query(selection, order), selection.parameters), desk.has_findings
    numbers = [row["invoice_number"] for row in rows.rows if row.get("invoice_number")]
    dates = list({row["settlement_date"] for row in rows.rows if "period" in row})
    return desk.render(
        "sem/bills.html",
        filters=filters,
        given=given,
        back=urlencode(given),
        selection=selection,
        rows=rows,
        has_findings=has_findings,
        positions=desk.rows(POSITIONS, [numbers]) if has_findings and numbers else [],
        findings=desk.rows(FINDINGS, [dates]) if has_findings and dates else [],
        furthest=[] if given else desk.rows(_query(days, FURTHEST), selection.parameters),
        statements=list(dict.fromkeys([BEST_AVAILABLE, "all", *(row["statement"] for row in names)])),
        components=sorted({row["component"] for row in names}),
    )


@routes.post("/sem/reviews")
def review(
    desk: Desk,
    part: Annotated[str, Form()],
    half_hour: Annotated[list[str] | None, Form()] = None,
    undo: Annotated[bool, Form()] = False,
    note: Annotated[str, Form()] = "",
    back: Annotated[str, Form()] = "",
) -> Response:
    if not half_hour:
        raise UsageError("Tick at least one half-hour.")
    changed = sum(
        decisions.review_volume(
            desk.settings, desk.visitor.name, *volume, part, is_under_review=not undo, note=note or None
        )
        for volume in sorted(set(map(_volume, half_hour)))
    )
    notice = f"Half-hours whose {part} volume is {'no longer' if undo else 'now'} under review: {changed}."
    given = {name: value for name, value in parse_qsl(back) if name in Filters.model_fields}
    return desk.redirect("/sem", notice, **given)


def _query(selection: Selection, order: str) -> str:
    condition = sem.selection_filter(selection).as_string()
    columns = f"*, {UNDER_REVIEW}" if selection.grain is Grain.HALF_HOUR else "*"
    return f"select {columns} from {MARTS[selection.grain]} as mart where {condition} order by {order}"


def _volume(half_hour: str) -> tuple[str, str, date, int]:
    """Parses a half-hour's key into unit, statement, day and period. All components share the one volume."""
    try:
        unit, statement, _component, day, period = half_hour.split("|")
        return unit, statement, date.fromisoformat(day), int(period)
    except ValueError:
        raise UsageError(f'"{half_hour}" does not name a half-hour.') from None
