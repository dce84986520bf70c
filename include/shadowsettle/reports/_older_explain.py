"""The verdicts that `explain` gives on marts that have no findings layer, because older rules built them."""

import shlex
from collections.abc import Iterator
from decimal import Decimal

from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.wording import cause_label, charge_name, money, verdict

FINDINGS_SHOWN = 200

FINDINGS = """
    select *, count(*) over () as finding_count from invoice_variances
    where invoice_id = %s and not is_cancelled and cause <> 'match' and variance is distinct from 0
    order by abs(variance) desc nulls last, line_number, charge, timeslot
    limit %s
"""


def invoice_totals(marts: Marts, invoice: Row) -> Iterator[str]:
    def amounts(label: str, *columns: str) -> str:
        return f"{label:<32}" + "".join(f"{money(invoice[column], invoice['currency']):>18}" for column in columns)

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


def line_result(charges: list[Row]) -> Iterator[str]:
    yield _result(charges)
    if extra := sum(filter(None, (charge["tariff_variance"] for charge in charges)), Decimal(0)):
        difference = f"{money(abs(extra), charges[0]['currency'])} {'less' if extra > 0 else 'more'}"
        yield f"That is at the invoice's tariff. At ours, the line would cost {difference} before VAT."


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
