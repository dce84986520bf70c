"""The working behind an invoice or one of its lines, as plain text that can be sent to the operator."""

import shlex
import textwrap
from collections.abc import Iterator
from decimal import Decimal
from uuid import UUID

from shadowsettle.errors import ShadowsettleError
from shadowsettle.reports.emr import emr_checks, emr_line
from shadowsettle.reports.entered import entered_working
from shadowsettle.reports.marts import Marts, Row, open_marts
from shadowsettle.reports.meter_data import meter_data
from shadowsettle.reports.wording import (
    cause_label,
    charge_name,
    check_clause,
    is_supplier_unit,
    money,
    period,
    verdict,
)
from shadowsettle.reports.working import charge_working
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds.scope import LIVE

WIDTH = 80
FINDINGS_SHOWN = 200

INVOICES = "select * from invoices where invoice_number = %s order by scheme, sender"
CHARGES = """
    select * from invoice_variances
    where invoice_id = %s and line_number = %s
    order by charge = 'vat', charge <> 'energy', charge, timeslot
"""
FINDINGS = """
    select *, count(*) over () as finding_count from invoice_variances
    where invoice_id = %s and not is_cancelled and cause <> 'match' and variance is distinct from 0
    order by abs(variance) desc nulls last, line_number, charge, timeslot
    limit %s
"""
CHECKS = """
    select * from account_variances
    where invoice_id = %(invoice_id)s and account = coalesce(%(account)s, account)
    order by account, check_name
    limit %(limit)s
"""


def explain(settings: Settings, invoice_number: str, line_number: int | None = None, schema: str = LIVE) -> str:
    """Explain each charge on one line of the invoice or, without a line, its totals and findings."""
    with open_marts(settings, schema) as marts:
        invoices = marts.execute(INVOICES, [invoice_number]).fetchall() if marts else []
        if marts is None or not invoices:
            raise ShadowsettleError(
                f'No invoice "{invoice_number}" has been settled. `shadowsettle export invoices` lists those that have.'
            )
        # Two senders may use the same number: each of their invoices is explained.
        parts = [
            list(_invoice(marts, invoice) if line_number is None else _line(marts, invoice, line_number))
            for invoice in invoices
        ]
    if not any(parts) and all(invoice["is_entered"] for invoice in invoices):
        raise ShadowsettleError(
            f'Invoice "{invoice_number}" has no backing sheet, so no line numbers. Leave the line out.'
        )
    if not any(parts):
        wanted = "charge or finding" if any(invoice["jurisdiction"] == "GB" for invoice in invoices) else "charge"
        raise ShadowsettleError(
            f'Invoice "{invoice_number}" has no {wanted} on line {line_number}. Lines are counted in the file, from 1.'
        )
    return "\n\n".join("\n".join(map(_wrapped, part)) for part in parts if part)


def _wrapped(text: str) -> str:
    indent = " " * (len(text) - len(text.lstrip()) + 2)
    return textwrap.fill(text, WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)


def _heading(invoice: Row) -> str:
    sender = f"from {invoice['sender']} " if invoice["sender"] else ""
    return (
        f"Invoice {invoice['invoice_number']} ({invoice['scheme']}) of {invoice['invoice_date']}, "
        f"{sender}to {invoice['recipient_id']}"
    )


def _invoice(marts: Marts, invoice: Row) -> Iterator[str]:
    def amounts(label: str, *columns: str) -> str:
        return f"{label:<32}" + "".join(f"{money(invoice[column], invoice['currency']):>18}" for column in columns)

    yield _heading(invoice)
    if invoice["file_name"]:
        yield f"File: {invoice['file_name']}"
    if invoice["is_entered"]:
        yield from entered_working(marts, invoice)
        return
    yield ""
    yield f"{'':<32}{'Invoiced':>18}{'Ours, where known':>18}"
    yield amounts("Net", "invoiced_net", "shadow_net")
    if invoice["invoiced_vat"] is not None:
        yield amounts("VAT", "invoiced_vat", "shadow_vat")
    yield ""
    yield amounts("Open variance (+ is overcharged)", "open_variance")
    yield amounts("Could not be checked", "unchecked_amount")
    yield amounts("Adjustments, taken as invoiced", "passed_through_amount")
    if invoice["tariff_variance"]:
        yield amounts("Extra from other tariffs", "tariff_variance")
    yield ""
    yield from _findings(marts, invoice)
    yield from _checks(marts, invoice, account=None)
    if invoice["jurisdiction"] == "GB":
        yield from emr_checks(marts, invoice)


def _findings(marts: Marts, invoice: Row) -> Iterator[str]:
    findings = marts.execute(FINDINGS, [invoice["invoice_id"], FINDINGS_SHOWN]).fetchall()
    if not findings:
        yield "No charge has an open variance."
        return
    width = max(15, *(len(charge_name(line["charge"], line["timeslot"])) for line in findings))
    yield f"{'Line':>6}  {'Account':<13}{'Charge':<{width}} {'Cause':<20}{'Overcharge':>14}"
    for line in findings:
        yield (
            f"{line['line_number'] or '':>6}  {line['account'] or '':<12} "
            f"{charge_name(line['charge'], line['timeslot']):<{width}} "
            f"{cause_label(line['cause']):<20}{money(line['variance'], line['currency']):>14}"
        )
    if unlisted := findings[0]["finding_count"] - len(findings):
        yield f"And {unlisted:,} more: `shadowsettle export invoice_variances` has them all."
    yield ""
    yield f"For a line's working: shadowsettle explain {shlex.quote(invoice['invoice_number'])} LINE"


def _line(marts: Marts, invoice: Row, line_number: int) -> Iterator[str]:
    if invoice["jurisdiction"] == "GB":
        if text := emr_line(marts, invoice, line_number):
            yield from (_heading(invoice), *text)
        return
    charges = marts.execute(CHARGES, [invoice["invoice_id"], line_number]).fetchall()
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
    yield _result(charges)
    if extra := sum(filter(None, (charge["tariff_variance"] for charge in charges)), Decimal(0)):
        difference = f"{money(abs(extra), first['currency'])} {'less' if extra > 0 else 'more'}"
        yield f"That is at the invoice's tariff. At ours, the line would cost {difference} before VAT."
    yield from _checks(marts, invoice, first["account"])
    for charge in charges:
        yield ""
        yield from charge_working(marts, charge)
    yield from meter_data(marts, charges)


def _result(charges: list[Row]) -> str:
    currency = charges[0]["currency"]
    standing = [charge for charge in charges if not charge["is_cancelled"]]
    variances = [charge["variance"] for charge in standing if charge["cause"] != "match"]
    unchecked = variances.count(None)
    if not standing:
        return "Result: this line has been cancelled."
    if unchecked == len(standing):
        return "Result: this line could not be checked."
    if all(charge["cause"] == "passed_through" for charge in standing):
        return "Result: this line is an adjustment, and is taken as invoiced."
    total = sum(filter(None, variances), Decimal(0))
    result = f"Result: {verdict(total, currency)}"
    if total and any(charge["charge"] == "vat" for charge in standing):
        result += ", VAT included"
    return f"{result}, leaving out {unchecked} of its charges that could not be checked." if unchecked else f"{result}."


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


def working_of(marts: Marts, invoice_id: UUID, line_number: int | None = None) -> str:
    """The same text for one sender's invoice, from marts that the caller has open."""
    (invoice,) = marts.execute("select * from invoices where invoice_id = %s", [invoice_id]).fetchall()
    text = _invoice(marts, invoice) if line_number is None else _line(marts, invoice, line_number)
    return "\n".join(map(_wrapped, text))
