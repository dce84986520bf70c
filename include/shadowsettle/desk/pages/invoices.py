"""The invoices, and one invoice from its summary through its accounts to its lines and its backing sheet."""

from dataclasses import asdict, dataclass
from decimal import Decimal, InvalidOperation
from typing import Annotated, Any, Literal
from uuid import UUID

from fastapi import APIRouter, Depends
from fastapi.responses import Response

from shadowsettle.desk import _positions
from shadowsettle.desk.visit import Desk, Row, Visit
from shadowsettle.errors import UsageError
from shadowsettle.reports.findings import DIFFERS
from shadowsettle.reports.wording import check_clause

routes = APIRouter()

IS_OPEN = f"{DIFFERS} and not is_cancelled"
SELECTED = """
    invoice_id = %(invoice_id)s
    and (%(tariff)s = '' or tariff = %(tariff)s)
    and (%(charge)s = '' or charge = %(charge)s)
    and (%(timeslot)s = '' or timeslot = %(timeslot)s)
    and (%(account)s = '' or account = %(account)s)
"""

# Names are not unique. Of the files that hold the invoice, the one that was issued last counts.
SOURCE_FILE = """
    select files.file_id, files.file_name, files.received_at, files.record_count, stored.raw_tables
    from files
    inner join ops.files as stored using (file_id)
    cross join lateral (
        select issued_at from raw.duos_invoices where file_id = files.file_id and invoice_number = %(invoice_number)s
        union all
        select issued_at from raw.ni_invoices where file_id = files.file_id and invoice_number = %(invoice_number)s
        union all
        select max(invoice_date) from raw.tuos_rows
        where file_id = files.file_id and invoice_number = %(invoice_number)s having count(*) > 0
        union all
        select created_at from raw.emr_files where file_id = files.file_id and exists (
            select from raw.emr_records
            where file_id = files.file_id and fields ->> 'invoice_number' = %(invoice_number)s
        )
        union all
        select files.received_at from raw.entered_invoices
        where file_id = files.file_id and invoice_number = %(invoice_number)s
    ) as sent
    where files.file_name = %(file_name)s and files.state = 'loaded' and files.is_settled
    order by sent.issued_at desc, files.sha256 desc
    limit 1
"""

# Each table of records, and the one that has its header and footer.
SHEET_TABLES = {
    "duos_records": "duos_invoices",
    "ni_records": "ni_invoices",
    "emr_records": "emr_files",
    "tuos_rows": None,
    "entered_invoices": None,
}


@dataclass(frozen=True)
class Selection:
    """What the address asks for. A blank selects everything."""

    tariff: str = ""
    charge: str = ""
    timeslot: str = ""
    account: str = ""
    amount: str = ""
    percent: str = ""

    @property
    def has_threshold(self) -> bool:
        return bool(self.amount or self.percent)

    def parameters(self, **more: Any) -> dict[str, Any]:
        return asdict(self) | {"amount": _threshold(self.amount), "percent": _threshold(self.percent)} | more

    def reaches(self, variance: str, invoiced: str) -> str:
        """SQL for whether a variance, either way, reaches each threshold that is given."""
        if not self.has_threshold:
            return "true"
        return (
            f"{variance} <> 0 and abs({variance}) >= %(amount)s "
            f"and abs({variance}) * 100 >= %(percent)s * abs({invoiced})"
        )


Selected = Annotated[Selection, Depends()]


def _threshold(text: str) -> Decimal:
    try:
        if (value := Decimal(text or 0)).is_finite() and value >= 0:
            return value
    except InvalidOperation:
        pass
    raise UsageError(f'A threshold is a number of 0 or more, and "{text}" is not.')


def find_invoice(desk: Visit, invoice_id: UUID) -> Row:
    return desk.row("select * from invoices where invoice_id = %s", [invoice_id], "There is no such invoice.")


def source_file(desk: Visit, invoice: Row) -> Row | None:
    return next(iter(desk.rows(SOURCE_FILE, invoice)), None)


def _render(desk: Visit, template: str, invoice: Row, **values: Any) -> Response:
    """One of an invoice's tabs, under its position."""
    return desk.render(template, invoice=invoice, **_positions.standing(desk, invoice["invoice_id"]), **values)


def _unchecked(desk: Visit, invoice: Row) -> str:
    """SQL for the charges that were held against no figure of ours. Only GB's lines that match need to be read."""
    condition = f"{DIFFERS} and (variance is null or cause = 'passed_through')"
    if invoice["jurisdiction"] == "GB" and desk.has_findings:
        condition += " or cause = 'match' and not is_confirmed"
    return f"({condition})"


@routes.get("/invoices")
def invoices(desk: Desk, selection: Selected, scheme: str = "", number: str = "") -> Response:
    parameters = selection.parameters(scheme=scheme, number=number.strip())
    named = "%(scheme)s in ('', scheme) and strpos(lower(invoice_number), lower(%(number)s)) > 0"
    if desk.has_findings:
        return _positions.listing(desk, f"{named} and {selection.reaches('open_amount', 'stated_amount')}", parameters)
    query = f"""
        select * from invoices
        where {named} and {selection.reaches("open_variance", "invoiced_net + coalesce(invoiced_vat, 0)")}
        order by invoice_date desc, invoice_number, invoice_id
    """
    return desk.render(
        "invoices/list_without_findings.html",
        invoices=desk.page(query, parameters),
        schemes=[row["scheme"] for row in desk.rows("select distinct scheme from invoices order by scheme")],
    )


@routes.get("/invoices/{invoice_id}")
def summary(desk: Desk, invoice_id: UUID, selection: Selected) -> Response:
    if _positions.is_sem(desk, invoice_id):
        return _positions.sem_invoice(desk, invoice_id)
    invoice = find_invoice(desk, invoice_id)
    # The mart's own figure for what is unchecked has no sign, and its shadow amount takes in partial ones.
    query = f"""
        with unchecked as (
            select
                coalesce(tariff, '') as tariff, charge, coalesce(timeslot, '') as timeslot,
                sum(invoiced_amount) as invoiced_amount, sum(shadow_amount) as shadow_amount, sum(variance) as variance
            from invoice_variances
            where invoice_id = %(invoice_id)s and line_number is not null and {_unchecked(desk, invoice)}
            group by tariff, charge, timeslot
        )
        select
            charges.*,
            charges.shadow_amount - coalesce(unchecked.shadow_amount, 0) as our_amount,
            charges.variance - coalesce(unchecked.variance, 0) as checked_variance,
            unchecked.invoiced_amount as not_checked_amount
        from invoice_summary as charges
        left join unchecked
            on (coalesce(charges.tariff, ''), charges.charge, coalesce(charges.timeslot, ''))
                = (unchecked.tariff, unchecked.charge, unchecked.timeslot)
        where invoice_id = %(invoice_id)s and {selection.reaches("open_variance", "charges.invoiced_amount")}
        order by charges.charge = 'vat', charges.tariff, charges.charge, charges.timeslot
    """
    charges = desk.page(query, selection.parameters(invoice_id=invoice_id))
    return _render(desk, "invoices/summary.html", invoice, charges=charges)


@routes.get("/invoices/{invoice_id}/findings")
def _findings(desk: Desk, invoice_id: UUID) -> Response:
    if _positions.is_sem(desk, invoice_id):
        return _positions.sem_invoice(desk, invoice_id)
    invoice = find_invoice(desk, invoice_id)
    return _render(desk, "invoices/findings.html", invoice, **_positions.findings_of(desk, invoice_id))


@routes.get("/invoices/{invoice_id}/accounts")
def accounts(desk: Desk, invoice_id: UUID, selection: Selected) -> Response:
    invoice = find_invoice(desk, invoice_id)
    unchecked = f"(line_number is not null and {_unchecked(desk, invoice)})"
    totals = f"""
        count(*) as charge_count, sum(invoiced_amount) as invoiced_amount,
        sum(shadow_amount) filter (where {unchecked} is not true) as our_amount,
        sum(variance) filter (where {unchecked} is not true) as checked_variance,
        coalesce(sum(variance) filter (where {IS_OPEN}), 0) as open_variance,
        sum(invoiced_amount) filter (where {unchecked}) as not_checked_amount
        from invoice_variances where {SELECTED}
    """
    query = f"select account, {totals} group by account order by account"
    if selection.has_threshold:
        # The accounts are ranked by their findings alone, and totalled only until the page is full.
        query = f"""
            select ranked.account, totals.*
            from (
                select account, abs(sum(variance)) as size from invoice_variances
                where {SELECTED} and {IS_OPEN}
                group by account
                having abs(sum(variance)) >= %(amount)s
                order by size desc, account
            ) as ranked
            cross join lateral (
                select {totals} and (account = ranked.account or account is null and ranked.account is null)
            ) as totals
            where {selection.reaches("open_variance", "invoiced_amount")}
            order by ranked.size desc, ranked.account
        """
    page = desk.page(query, selection.parameters(invoice_id=invoice_id))
    return _render(desk, "invoices/accounts.html", invoice, accounts=page)


@routes.get("/invoices/{invoice_id}/lines")
def lines(
    desk: Desk, invoice_id: UUID, selection: Selected, show: Literal["", "findings", "unchecked"] = ""
) -> Response:
    invoice = find_invoice(desk, invoice_id)
    condition, order = "true", "line_number, charge = 'vat', charge, timeslot"
    if show == "unchecked":
        condition = _unchecked(desk, invoice)
    elif show == "findings" and not selection.has_threshold and desk.has_findings:
        condition = "line_id in (select line_id from findings where invoice_id = %(invoice_id)s)"
        order = "abs(variance) desc nulls last, line_number"
    elif show == "findings" or selection.has_threshold:
        condition, order = f"{IS_OPEN} and variance <> 0", "abs(variance) desc, line_number"
    query = f"""
        select * from invoice_variances
        where {SELECTED} and {condition} and {selection.reaches("variance", "invoiced_amount")}
        order by {order}, line_id
    """
    page = desk.page(query, selection.parameters(invoice_id=invoice_id))
    findings = _positions.findings_on(desk, page.rows)
    notes = gb_notes(desk, invoice, page.rows)
    return _render(desk, "invoices/lines.html", invoice, lines=page, findings=findings, **notes)


def gb_notes(desk: Visit, invoice: Row, charges: list[Row]) -> dict[str, list[Row]]:
    """The failed checks of these charges' records, and the runs that are missing from their chains."""
    if invoice["jurisdiction"] != "GB":
        return {"failed_checks": [], "missing_runs": []}
    return {
        "failed_checks": desk.rows(
            "select * from emr_findings where invoice_id = %s and line_number = any(%s) order by check_name",
            [invoice["invoice_id"], [charge["line_number"] for charge in charges]],
        ),
        "missing_runs": desk.rows(
            "select line_id, missing_runs from emr_lines where line_id = any(%s) and missing_runs is not null",
            [[charge["line_id"] for charge in charges]],
        ),
    }


@routes.get("/invoices/{invoice_id}/checks")
def checks(desk: Desk, invoice_id: UUID) -> Response:
    invoice = find_invoice(desk, invoice_id)
    if invoice["jurisdiction"] != "GB":
        query = "select * from account_variances where invoice_id = %s order by account, check_name"
        page = desk.page(query, [invoice_id])
        return _render(desk, "invoices/checks.html", invoice, checks=page, check_clause=check_clause)
    findings = "select * from emr_findings where invoice_id = %s order by line_number, check_name, detail"
    coverage = "select * from emr_check_coverage where invoice_id = %s order by failed_count desc, check_name"
    return _render(
        desk,
        "invoices/gb_checks.html",
        invoice,
        file=source_file(desk, invoice),
        findings=desk.page(findings, [invoice_id]),
        coverage=desk.page(coverage, [invoice_id], "coverage_page"),
    )


@routes.get("/invoices/{invoice_id}/sheet")
def sheet(desk: Desk, invoice_id: UUID) -> Response:
    invoice = find_invoice(desk, invoice_id)
    file = desk.row(SOURCE_FILE, invoice, "The file that this invoice came in cannot be found.")
    table = next((table for table in SHEET_TABLES if table in file["raw_tables"]), "duos_records")
    header = SHEET_TABLES[table]
    # A file without a header may hold several invoices.
    own = "true" if header else "invoice_number = %(invoice_number)s"
    keys = invoice | file
    return _render(
        desk,
        "invoices/sheet.html",
        invoice,
        file=file,
        headers=desk.rows(f"select * from raw.{header} where file_id = %(file_id)s", keys) if header else [],
        gates=desk.rows("select * from ops.gate_results where file_id = %(file_id)s order by is_passed, gate", keys),
        records=desk.page(
            f"select * from raw.{table} where file_id = %(file_id)s and {own} order by line_number", keys
        ),
    )
