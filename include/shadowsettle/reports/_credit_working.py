"""Which credits went to a finding, and where the loose money on a line went."""

from collections.abc import Iterator
from decimal import Decimal

from shadowsettle.reports._portfolio import rows_if_built
from shadowsettle.reports._verdict_words import short_id
from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.wording import money

_OF_FINDING = """
    select * from credit_allocations where finding_id = %s order by credit_invoice_number, credit_line_number, credit_id
"""
# Loose money is added up by account and days, so a line's may be listed under an earlier line of its invoice.
_ON_LINE = """
    select * from credits
    where invoice_id = %s and (account, period_start, period_end) is not distinct from (%s::text, %s::date, %s::date)
        and (kind = 'adjustment') = %s
    order by kind
"""
_WENT_TO = """
    select findings.*, allocations.amount as allocated_amount, allocations.matched_by
    from credit_allocations as allocations inner join findings using (finding_id)
    where allocations.credit_id = %s
    order by findings.invoice_number, findings.line_number, finding_id
"""
_OTHER_PARTS = {
    "netted_amount": "Cancelled out by other loose money",
    "rounding_amount": "Rounding of VAT",
    "left_amount": "Left over",
}


def credits_of_finding(marts: Marts, finding: Row) -> list[tuple[str, Decimal]]:
    """Each with its label. They add up to the finding's credited_amount."""
    rows = rows_if_built(marts, "credit_allocations", _OF_FINDING, finding["finding_id"])
    return [
        (
            f"{'Credit' if row['amount'] > 0 else 'Debit'} on "
            f"{_place(row['credit_invoice_number'], row['credit_line_number'], row['matched_by'])}",
            row["amount"],
        )
        for row in rows
    ] or [("Credits", finding["credited_amount"])]


def credits_on_line(marts: Marts, charges: list[Row]) -> Iterator[str]:
    line = charges[0]
    if line["state"] == "normal" or all(charge["cause"] == "match" for charge in charges):
        return
    key = (line["invoice_id"], line["account"], line["period_start"], line["period_end"], line["state"] == "adjustment")
    for credit in rows_if_built(marts, "credits", _ON_LINE, *key):
        parts = [
            (
                f"To finding {short_id(row)}, {_place(row['invoice_number'], row['line_number'], row['matched_by'])}",
                -row["allocated_amount"],
            )
            for row in marts.execute(_WENT_TO, [credit["credit_id"]]).fetchall()
        ]
        parts += [(label, credit[column]) for column, label in _OTHER_PARTS.items() if credit[column]]
        basis = "before VAT" if credit["vat_amount"] is None else "with VAT"
        yield ""
        yield f"{'Credit' if credit['amount'] < 0 else 'Debit'} {str(credit['credit_id'])[:8]} for these days, {basis}:"
        for label, amount in (*parts, ("Together", credit["amount"])):
            yield f"  {label:<54}{money(amount, credit['currency']):>18}"


def _place(invoice_number: str | None, line_number: int | None, matched_by: str | None) -> str:
    words = (invoice_number and f"invoice {invoice_number}", line_number and f"line {line_number}")
    return ", ".join(str(word) for word in (*words, matched_by and f"matched by {matched_by}") if word)
