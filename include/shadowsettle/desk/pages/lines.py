"""One line of an invoice: its figures, its working, and the meter data and the file behind it."""

from datetime import date
from uuid import UUID

from fastapi import APIRouter
from fastapi.responses import Response

from shadowsettle.desk.pages.invoices import find_invoice, gb_notes, source_file
from shadowsettle.desk.visit import Desk, Row, Visit
from shadowsettle.reports import _verdicts, meter_data
from shadowsettle.reports._determinants import determinant_of
from shadowsettle.reports.explain import CHARGES, explain
from shadowsettle.reports.wording import cause_sentence

routes = APIRouter()

RUNS = "select * from pricing_details where line_id = %s order by account, run_start, tier_from, rate"
INTERVALS = """
    select * from interval_values
    where mprn = %s and read_date = %s and register = %s and serial_number = %s
    order by interval_start
"""


def _find_line(desk: Visit, line_id: UUID) -> Row:
    return desk.row("select * from invoice_variances where line_id = %s", [line_id], "There is no such line.")


@routes.get("/lines/{line_id}")
def line(desk: Desk, line_id: UUID) -> Response:
    line = _find_line(desk, line_id)
    invoice = find_invoice(desk, line["invoice_id"])
    charges = desk.rows(CHARGES, [line["invoice_id"], line["line_number"]]) or [line]
    determinant = determinant_of(desk.marts, line)
    metered = line | {"registers": list(determinant.registers), "units": list(determinant.read_units)}
    place = {"invoice_id": line["invoice_id"], "line_number": line["line_number"]}
    findings = _verdicts.findings(desk.marts, **place) if desk.has_findings else []
    is_repaid = {finding["state"] for finding in findings} == {"recovered"}
    return desk.render(
        "invoices/line.html",
        findings=findings,
        finding_totals=_verdicts.finding_totals(desk.marts, **place) if len(findings) > 1 else [],
        line=line,
        invoice=invoice,
        charges=charges,
        open_charges=[
            row
            for row in charges
            if row["variance"] and row["cause"] != "match" and not (row["is_cancelled"] or is_repaid)
        ],
        file=source_file(desk, invoice),
        working=explain(desk.settings, line["invoice_number"], line["line_number"]),
        runs=desk.page(RUNS, [line_id], "runs_page"),
        days=desk.page(f"{meter_data.INTERVAL_DAYS}, register", metered, "days_page"),
        reads=desk.page(meter_data.READS, metered, "reads_page"),
        has_meter_point=bool(desk.rows("select from meter_points where mprn = %s limit 1", [line["account"]])),
        cause_sentence=cause_sentence,
        register_names=meter_data.REGISTER_NAMES,
        unit_names=meter_data.UNIT_NAMES,
        **gb_notes(desk, invoice, charges),
    )


@routes.get("/lines/{line_id}/intervals")
def intervals(desk: Desk, line_id: UUID, day: date, register: str, meter: str = "") -> Response:
    line = _find_line(desk, line_id)
    keys = [line["account"], day, register, meter]
    total = desk.row(
        "select * from interval_days where mprn = %s and read_date = %s and register = %s and serial_number = %s",
        keys,
        "We have no intervals for that meter, register and day.",
    )
    name, unit = meter_data.REGISTER_NAMES.get(register, (f"register {register}", ""))
    values = desk.page(INTERVALS, keys)
    return desk.render("invoices/intervals.html", line=line, day=total, intervals=values, name=name, unit=unit)
