"""An invoice as a document: how it foots, its charges summed, its findings, and what is not confirmed."""

import re
from uuid import UUID

from shadowsettle.reports import _invoice_parts, _verdicts
from shadowsettle.reports.document import Document, Table, amount, facts_of, figure, text
from shadowsettle.reports.explain import _invoice_of, _invoices, _not_found, working_of
from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.wording import cause_label, check_clause

ROWS_KEPT = 10_000
LINES_EXPLAINED = 50

TOTALS = (
    *(amount("invoiced_net", "Invoiced net"), amount("shadow_net", "Our net, where known")),
    amount("open_variance", "Open variance (+ is overcharged)"),
    amount("unchecked_amount", "Could not be checked"),
)
FACTS = (
    *(text("scheme"), text("sender", "From"), text("recipient_id", "To"), text("invoice_date"), text("period_start")),
    *(text("period_end"), text("file_name", "File"), text("settled_at", "Settled (Irish time)"), text("dispute_by")),
    *(text("currency"), *TOTALS, amount("passed_through_amount", "Adjustments, taken as invoiced")),
)
VAT = (amount("invoiced_vat", "Invoiced VAT"), amount("shadow_vat", "Our VAT, where known"))
QUANTITIES = (figure("invoiced_quantity", "Invoiced quantity"), figure("shadow_quantity", "Our quantity"))
CHARGE_COLUMNS = (
    *(text("tariff"), text("charge"), text("timeslot"), *QUANTITIES, amount("invoiced_amount", "Invoiced")),
    *(amount("shadow_amount", "Ours, where known"), amount("open_variance", "Open variance"), TOTALS[-1]),
)
LINE_COLUMNS = (
    *(text("line_number", "Line"), text("account"), text("charge"), text("timeslot"), text("period_start", "From")),
    *(text("period_end", "To"), text("cause"), *QUANTITIES, amount("invoiced_amount", "Invoiced")),
    *(amount("shadow_amount", "Ours"), amount("variance", "Variance")),
)
CHECK_COLUMNS = (text("account"), text("check_name", "Check"), text("invoiced_value"), text("our_value"))

CHARGES = "select * from invoice_summary where invoice_id = %s order by charge = 'vat', tariff, charge, timeslot"
FINDINGS = """
    select * from invoice_variances
    where invoice_id = %s and not is_cancelled and cause not in ('match', 'estimate') and variance is distinct from 0
    order by abs(variance) desc nulls last, line_id
"""
CHECKS = "select * from account_variances where invoice_id = %s order by account, check_name"


def invoice_documents(marts: Marts, invoice_number: str) -> list[Document]:
    """One for each sender that has used the number."""
    if not (invoices := _invoices(marts, invoice_number)):
        raise _not_found(invoice_number)
    return [invoice_document(marts, invoice["invoice_id"]) for invoice in invoices]


def invoice_document(marts: Marts, invoice_id: UUID) -> Document:
    invoice = _invoice_of(marts, invoice_id)
    position = _verdicts.position(marts, invoice_id) if _verdicts.has_findings(marts) else None
    if position:
        facts = _invoice_parts.facts(invoice, position)
        tables, lines = _invoice_parts.tables(marts, invoice, ROWS_KEPT, LINES_EXPLAINED)
    else:
        facts = facts_of(invoice, *FACTS, *(() if invoice["invoiced_vat"] is None else VAT))
        tables, lines = _without_position(marts, invoice)
    checks, checks_note = _first_rows(marts, CHECKS, invoice_id, "account_variances")
    for check in checks:
        check["check_name"] = check_clause(check["check_name"])
    name = "-".join(filter(None, ("invoice", invoice["scheme"], invoice["sender"], invoice["invoice_number"])))
    return Document(
        f"Invoice {invoice['invoice_number']}",
        re.sub(r"[^\w-]", "_", name)[:200],
        facts,
        [*tables, Table("Reference data", CHECK_COLUMNS, checks, checks_note)],
        [working_of(marts, invoice_id, line) for line in (None, *filter(None, lines[:LINES_EXPLAINED]))],
    )


def _without_position(marts: Marts, invoice: Row) -> tuple[list[Table], list[int]]:
    """The tables and the lines to explain, for marts of older rules or for an entered invoice that has no total."""
    findings, note = _first_rows(marts, FINDINGS, invoice["invoice_id"], "invoice_variances")
    lines = [] if invoice["is_entered"] else list(dict.fromkeys(row["line_number"] for row in findings))
    if len(lines) > LINES_EXPLAINED:
        note += f" The working is given for the first {LINES_EXPLAINED} lines."
    for finding in findings:
        finding["cause"] = cause_label(finding["cause"])
        if finding["variance"] is None:
            finding["shadow_amount"] = finding["shadow_quantity"] = None
    charges = marts.execute(CHARGES, [invoice["invoice_id"]]).fetchall()
    return [Table("Charges", CHARGE_COLUMNS, charges), Table("Findings", LINE_COLUMNS, findings, note.strip())], lines


def _first_rows(marts: Marts, query: str, invoice_id: UUID, mart: str) -> tuple[list[Row], str]:
    rows = marts.execute(f"{query} limit %s", [invoice_id, ROWS_KEPT + 1]).fetchall()
    note = f"These are the first {ROWS_KEPT:,} rows. `shadowsettle export {mart}` has them all."
    return rows[:ROWS_KEPT], note if len(rows) > ROWS_KEPT else ""
