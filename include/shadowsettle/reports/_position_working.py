"""The working of a whole invoice: how it foots, its findings, and what would confirm the rest."""

import shlex
import textwrap
from collections.abc import Iterator

from shadowsettle.reports import _verdicts
from shadowsettle.reports._finding_working import finding_working
from shadowsettle.reports._footing import footing_rows
from shadowsettle.reports._verdict_words import reason_label, result_sentence, short_id, what_is_wrong
from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.wording import money

FINDINGS_SHOWN = 200
WORDS_WIDTH = 35


def position_working(marts: Marts, invoice: Row) -> Iterator[str]:
    invoice_id = invoice["invoice_id"]
    yield ""
    if (position := _verdicts.position(marts, invoice_id)) is None:
        yield "Result: it states no amount, so there is nothing to check."
        return
    reasons = _verdicts.unconfirmed(marts, invoice_id)
    otherwise = "nothing is found wrong, but not all of it is confirmed" if reasons else "no difference"
    if reasons and not position["confirmed_amount"]:
        otherwise = "none of it is confirmed"
    yield result_sentence(_verdicts.result(marts, invoice_id=invoice_id), otherwise)
    yield ""
    if basis := _basis(invoice, position):
        yield f"{basis:>78}"
    for label, part, amount in footing_rows(position, reasons):
        yield f"{label:<43} {part:>16} {amount:>17}".rstrip()
    findings = _verdicts.findings(marts, limit=FINDINGS_SHOWN, invoice_id=invoice_id)
    totals = _verdicts.finding_totals(marts, invoice_id=invoice_id)
    for are_queries in (False, True):
        yield from _listed(
            [row for row in findings if (row["certainty"] == "query") == are_queries],
            [row for row in totals if (row["certainty"] == "query") == are_queries],
            "In doubt" if are_queries else "Overcharge",
        )
    if findings:
        yield ""
        yield f"For all their columns: shadowsettle findings --invoice {shlex.quote(invoice['invoice_number'])}"
        yield "For the working of one: shadowsettle explain ID"
    for finding in _verdicts.findings(marts, invoice_id=invoice_id, kind="invoice_total"):
        yield ""
        yield from finding_working(marts, finding)


def _basis(invoice: Row, position: Row) -> str:
    """GB's levies bear no VAT."""
    if position["is_vat_stated"]:
        return "With VAT"
    return "" if invoice["jurisdiction"] == "GB" else "Before VAT"


def _listed(findings: list[Row], totals: list[Row], heading: str) -> Iterator[str]:
    """The amounts are before credits, so that they add up to the findings of the footing."""
    if not totals:
        return
    currency, amount = totals[0]["currency"], sum(row["amount"] for row in totals)
    yield ""
    yield f"{'Id':<8} {'Line':>6} {'Account':<12} {'What':<{WORDS_WIDTH}}{heading:>14}"
    for row in findings:
        marks = ", at least" if row["certainty"] == "at_least" else ""
        first, *rest = textwrap.wrap(what_is_wrong(row) + marks, WORDS_WIDTH - 1)
        place = f"{short_id(row)} {row['line_number'] or '':>6} {row['account'] or '':<12}"
        yield f"{place} {first:<{WORDS_WIDTH}}{money(row['amount'], currency):>14}"
        yield from (f"{'':<29}{words}" for words in rest)
    sums = [("Together", amount)]
    if more := sum(row["finding_count"] for row in totals) - len(findings):
        sums.insert(0, (f"{more:,} more", amount - sum(row["amount"] for row in findings)))
    if credited := sum(row["credited_amount"] for row in totals):
        sums += [("Credits", -credited), ("Still open", sum(row["open_amount"] for row in totals))]
    yield from (f"{'':<29}{label:<29}{money(figure, currency):>20}" for label, figure in sums)


def remedies(marts: Marts, invoice: Row, *, is_data_refused: bool) -> Iterator[str]:
    if reasons := _verdicts.unconfirmed(marts, invoice["invoice_id"]):
        yield ""
        yield "What would confirm the rest:"
    for row in reasons:
        remedy = row["remedy"]
        if is_data_refused and row["reason"] == "missing_data":
            remedy = "Clear the refused messages above. `shadowsettle status` says whether any other data is missing."
        yield f"  {money(row['amount'], row['currency'])}: {remedy or reason_label(row['reason'])}"
