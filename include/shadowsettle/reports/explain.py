"""The working behind an invoice or one of its lines, as plain text that can be sent to the operator."""

import re
import textwrap
from collections.abc import Iterable, Iterator
from uuid import UUID

from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.reports import _older_explain, _verdicts
from shadowsettle.reports._finding_working import finding_working, line_result, next_steps
from shadowsettle.reports._position_working import position_working, remedies
from shadowsettle.reports._refused import refusals, refused_messages
from shadowsettle.reports._sem_working import half_hour_working, sem_invoice_working
from shadowsettle.reports._verdict_words import result_sentence, what_is_wrong
from shadowsettle.reports.emr import emr_checks, emr_line
from shadowsettle.reports.entered import entered_working
from shadowsettle.reports.marts import Marts, Row, open_marts
from shadowsettle.reports.meter_data import meter_data
from shadowsettle.reports.wording import check_clause, is_supplier_unit, period
from shadowsettle.reports.working import charge_working
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds.scope import LIVE

WIDTH = 80
FINDINGS_SHOWN = 200
_CANDIDATES_SHOWN = 5
_START_OF_AN_ID = re.compile(r"[0-9a-f]{4,32}")

INVOICES = "select * from invoices where invoice_number = %s order by scheme, sender"
_SEM_INVOICES = """
    select *, participant as recipient_id, null as file_name, false as is_entered, null as jurisdiction
    from invoice_positions where scheme = 'SEM'
"""
CHARGES = """
    select * from invoice_variances
    where invoice_id = %s and line_number = %s
    order by charge = 'vat', charge <> 'energy', charge, timeslot
"""
FINDINGS = _older_explain.FINDINGS
CHECKS = """
    select * from account_variances
    where invoice_id = %(invoice_id)s and account = coalesce(%(account)s, account)
    order by account, check_name
    limit %(limit)s
"""


def explain(settings: Settings, invoice_number: str, line_number: int | None = None, schema: str = LIVE) -> str:
    """Explain each charge on one line of the invoice or, without a line, its totals and findings.

    If no invoice has that number, it may be a finding's id or the start of one.
    """
    with open_marts(settings, schema) as marts:
        if marts is None:
            raise _not_found(invoice_number)
        if not (invoices := _invoices(marts, invoice_number)):
            return _text(_finding(marts, _finding_named(marts, invoice_number, line_number)))
        # Two senders may use the same number: each of their invoices is explained.
        parts = [
            [*working, *_advice(marts, invoice, line_number)]
            for invoice in invoices
            if (working := list(_working(marts, invoice, line_number)))
        ]
    if not parts and all(invoice["is_entered"] or invoice["scheme"] == "SEM" for invoice in invoices):
        raise ShadowsettleError(
            f'Invoice "{invoice_number}" has no backing sheet, so no line numbers. Leave the line out.'
        )
    if not parts:
        wanted = "charge or finding" if any(invoice["jurisdiction"] == "GB" for invoice in invoices) else "charge"
        raise ShadowsettleError(
            f'Invoice "{invoice_number}" has no {wanted} on line {line_number}. Lines are counted in the file, from 1.'
        )
    return "\n\n".join(map(_text, parts))


def working_of(marts: Marts, invoice_id: UUID, line_number: int | None = None) -> str:
    """The same text for one sender's invoice, from marts that the caller has open, without our own next steps."""
    return _text(_working(marts, _invoice_of(marts, invoice_id), line_number))


def _working_of_finding(marts: Marts, finding: Row) -> str:
    """The same for a row of `_verdicts.findings`."""
    return _text(_finding(marts, finding, with_advice=False))


def _invoices(marts: Marts, number: str) -> list[Row]:
    """The number as it is written or, failing that, whatever its case and padding."""
    query = "select * from ({}) as invoices where upper(invoice_number) = upper(%s) order by scheme, sender"
    sources = ["select * from invoices", *([_SEM_INVOICES] if _verdicts.has_findings(marts) else [])]
    found = [row for source in sources for row in marts.execute(query.format(source), [number.strip()]).fetchall()]
    return [row for row in found if row["invoice_number"] == number] or found


def _invoice_of(marts: Marts, invoice_id: UUID) -> Row:
    found = marts.execute("select * from invoices where invoice_id = %s", [invoice_id]).fetchone()
    return found or marts.execute(f"{_SEM_INVOICES} and invoice_id = %s", [invoice_id]).fetchall()[0]


def _finding_named(marts: Marts, name: str, line_number: int | None) -> Row:
    start = name.strip().lower().replace("-", "")
    if line_number is not None or not _START_OF_AN_ID.fullmatch(start) or not _verdicts.has_findings(marts):
        raise _not_found(name)
    found = _verdicts.findings_by_id(marts, start, _CANDIDATES_SHOWN)
    if not found:
        raise _not_found(name, ", and no finding's id starts with that")
    if len(found) > 1:
        some = "".join(f"\n  {row['finding_id']}  {row['invoice_number'] or ''}  {what_is_wrong(row)}" for row in found)
        raise UsageError(f'More than one finding has an id that starts with "{name}". Give more of it:{some}')
    return found[0]


def _not_found(name: str, besides: str = "") -> ShadowsettleError:
    return ShadowsettleError(
        f'No invoice "{name}" has been settled{besides}. `shadowsettle export invoices` lists the invoices.'
    )


def _text(lines: Iterable[str]) -> str:
    return "\n".join(map(_wrapped, lines))


def _wrapped(text: str) -> str:
    indent = " " * (len(text) - len(text.lstrip()) + 2)
    return textwrap.fill(text, WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)


def _heading(invoice: Row) -> str:
    sender = f"from {invoice['sender']} " if invoice["sender"] else ""
    dated = f" of {invoice['invoice_date']}" if invoice["invoice_date"] else ""
    return f"Invoice {invoice['invoice_number']} ({invoice['scheme']}){dated}, {sender}to {invoice['recipient_id']}"


def _working(marts: Marts, invoice: Row, line_number: int | None) -> Iterator[str]:
    return _invoice(marts, invoice) if line_number is None else _line(marts, invoice, line_number)


def _invoice(marts: Marts, invoice: Row) -> Iterator[str]:
    yield _heading(invoice)
    if invoice["file_name"]:
        yield f"File: {invoice['file_name']}"
    if invoice["is_entered"]:
        yield from entered_working(marts, invoice)
        return
    if _verdicts.has_findings(marts):
        yield from position_working(marts, invoice)
    else:
        yield from _older_explain.invoice_totals(marts, invoice)
    if invoice["scheme"] == "SEM":
        yield from sem_invoice_working(marts, invoice)
    yield from _checks(marts, invoice, account=None)
    if invoice["jurisdiction"] == "GB":
        yield from emr_checks(marts, invoice)


def _line(marts: Marts, invoice: Row, line_number: int) -> Iterator[str]:
    charges = marts.execute(CHARGES, [invoice["invoice_id"], line_number]).fetchall()
    has_findings = _verdicts.has_findings(marts)
    if invoice["jurisdiction"] == "GB":
        if text := emr_line(marts, invoice, line_number):
            yield from (_heading(invoice), text[0])
            if has_findings and charges:
                yield from ("", *line_result(marts, charges))
            yield from text[1:]
        return
    if not charges:
        return
    first = charges[0]
    yield _heading(invoice)
    yield f"Line {line_number} of {first['file_name']}"
    tariff = f", tariff {first['tariff']}" if first["tariff"] else ""
    kind = "Supplier unit" if is_supplier_unit(first["account"]) else "Account"
    yield f"{kind} {first['account']}{tariff}, {period(first['period_start'], first['period_end'])}"
    if is_supplier_unit(first["account"]) and invoice["statement"]:
        yield f"Volumes are those of the statement {invoice['statement']}."
    yield ""
    yield from line_result(marts, charges) if has_findings else _older_explain.line_result(charges)
    yield from _checks(marts, invoice, first["account"])
    for charge in charges:
        yield ""
        yield from charge_working(marts, charge)
    yield from meter_data(marts, charges)


def _finding(marts: Marts, finding: Row, *, with_advice: bool = True) -> Iterator[str]:
    """A finding on a line or on an invoice's total is shown with all of that line's or invoice's working."""
    invoice = finding["invoice_id"] and _invoice_of(marts, finding["invoice_id"])
    if finding["scheme"] == "SEM" and finding["kind"] != "invoice_total":
        yield _heading(invoice) if invoice else "SEM, on no invoice yet"
        yield from ("", result_sentence(_verdicts.result(marts, finding_id=finding["finding_id"]), "nothing is open"))
        yield from ("", *finding_working(marts, finding), *half_hour_working(marts, finding))
        yield from next_steps([finding]) if with_advice else ()
        return
    line_number = finding["line_number"]
    if not (text := list(_working(marts, invoice, line_number))):
        text = [_heading(invoice), "", *finding_working(marts, finding)]
    yield from (f"Finding {finding['finding_id']}", *text)
    if with_advice:
        yield from _advice(marts, invoice, line_number)


def _advice(marts: Marts, invoice: Row, line_number: int | None) -> Iterator[str]:
    """What we can do about it, which is not for the sender to read."""
    refused = refused_messages(marts, invoice["invoice_id"], line_number)
    yield from refusals(refused)
    if _verdicts.has_findings(marts):
        if line_number is None:
            yield from remedies(marts, invoice, is_data_refused=bool(refused))
        else:
            yield from next_steps(_verdicts.findings(marts, invoice_id=invoice["invoice_id"], line_number=line_number))


def _checks(marts: Marts, invoice: Row, account: str | None) -> Iterator[str]:
    parameters = {"invoice_id": invoice["invoice_id"], "account": account, "limit": FINDINGS_SHOWN + 1}
    checks = marts.execute(CHECKS, parameters).fetchall()
    if checks:
        yield ""
        yield "Where this invoice and our reference data differ:"
    for check in checks[:FINDINGS_SHOWN]:
        stated = {"invoice": check["invoiced_value"], "ours": check["our_value"]}
        values = "; ".join(f"{side}: {value}" for side, value in stated.items() if value is not None)
        yield f"  {check['account']}: {check_clause(check['check_name'])}" + (f" ({values})" if values else "")
    if len(checks) > FINDINGS_SHOWN:
        yield "  And more: `shadowsettle export account_variances` has them all."
