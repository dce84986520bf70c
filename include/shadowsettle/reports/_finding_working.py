"""The working of a finding: the two figures that were compared, its VAT, the credits set against it and its state."""

import shlex
from collections.abc import Iterator
from decimal import Decimal

from shadowsettle.reports import _verdicts
from shadowsettle.reports._credit_working import credits_of_finding, credits_on_line
from shadowsettle.reports._verdict_words import (
    NOT_CONFIRMED,
    certainty_label,
    certainty_sentence,
    kind_sentence,
    result_sentence,
    short_id,
    state_label,
    what_is_wrong,
)
from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.wording import is_supplier_unit, money


def line_result(marts: Marts, charges: list[Row]) -> Iterator[str]:
    """The verdict on the charges of one line of a file, and the working of each finding on it."""
    place = {"invoice_id": charges[0]["invoice_id"], "line_number": charges[0]["line_number"]}
    findings = _verdicts.findings(marts, **place)
    # In the North a record's VAT has a line of its own, and the findings that carry it are on other lines.
    elsewhere = [] if findings else _verdicts.findings(marts, record_id=charges[0]["record_id"])
    result = result_sentence(_verdicts.result(marts, **place), _without_findings(charges, elsewhere))
    bounded = {row["line_id"] for row in findings if row["certainty"] == "at_least" or row["kind"] == "not_ours"}
    unchecked = [row for row in charges if row["variance"] is None and row["charge"] != "vat"]
    if findings and None not in bounded and (count := sum(row["line_id"] not in bounded for row in unchecked)):
        result += f" {count} of its charges could not be checked."
    yield result
    yield from credits_on_line(marts, charges)
    told_below = {charge.get("bounds_working") for charge in charges}
    for finding in findings:
        yield ""
        yield from finding_working(marts, finding | {"working": None} if finding["working"] in told_below else finding)


def _without_findings(charges: list[Row], elsewhere: list[Row]) -> str:
    standing = [charge for charge in charges if not charge["is_cancelled"]]
    priced = [charge for charge in standing if charge["charge"] != "vat"] or standing
    unchecked = [charge for charge in priced if charge["variance"] is None]
    if not standing:
        return "this line has been cancelled, or billed anew by a later run"
    if all(charge["cause"] == "passed_through" for charge in standing):
        return "this line is an adjustment, which we cannot work out again, so it is not confirmed"
    if unchecked and all(charge.get("shadow_low_amount") is not None for charge in unchecked):
        return "not confirmed. Our data gives only bounds, and they show no error"
    if len(unchecked) == len(priced):
        return "this line could not be checked"
    if count := sum(charge["variance"] is None for charge in standing):
        return f"not confirmed, since {count} of its charges could not be checked"
    if elsewhere:
        lines = ", ".join(map(str, sorted({row["line_number"] for row in elsewhere if row["line_number"]})))
        return f"it has no finding of its own, but its record has: see line {lines}"
    if any(charge["cause"] != "match" for charge in standing):
        return "it differs from our figure, but gives no finding of its own"
    return NOT_CONFIRMED if any(charge.get("is_confirmed") is False for charge in standing) else "no difference"


def finding_working(marts: Marts, finding: Row) -> Iterator[str]:
    def row(label: str, amount: Decimal) -> str:
        return f"  {label:<54}{money(amount, finding['currency']):>18}"

    state = "" if finding["state"] == "new" else f", {state_label(finding)}"
    yield f"Finding {short_id(finding)} ({certainty_label(finding['certainty'])}{state}): {what_is_wrong(finding)}"
    said = finding["working"] or (kind_sentence(finding["kind"]) if finding["kind"] != "charge" else "")
    if text := f"{said} {certainty_sentence(finding['certainty']) if finding['certainty'] != 'exact' else ''}".strip():
        yield f"  {text}"
    has_vat, is_vat = finding["vat_amount"] is not None, finding["charge"] == "vat"
    basis = ", before VAT" if has_vat and not is_vat else ""
    if finding["billed_amount"] is not None and finding["our_amount"] is not None:
        yield row(f"Billed{basis}", finding["billed_amount"])
        yield row("Our bound" if finding["certainty"] == "at_least" else "Held against", finding["our_amount"])
    if has_vat and not is_vat:
        yield row("Net", finding["net_amount"])
        yield row("VAT", finding["vat_amount"])
    word = "In doubt" if finding["certainty"] == "query" else "Overcharge"
    yield row(f"{word}, with VAT" if basis else word, finding["amount"])
    if finding["credited_amount"]:
        yield from (row(label, -amount) for label, amount in credits_of_finding(marts, finding))
        yield row("Still open", finding["open_amount"])


def next_steps(findings: list[Row]) -> Iterator[str]:
    """Where the fault may be in our records or in the bill, both ways forward."""
    for account in dict.fromkeys(row["account"] for row in findings if row["kind"] == "not_ours"):
        table = (
            "add it to supplier_units"
            if is_supplier_unit(account)
            else "load its registration or add it to meter_points"
        )
        yield ""
        yield f"If {account} is ours, {table}."
        yield "If it was never ours, dispute it with the sender. For all that is billed for it:"
        yield f"  shadowsettle findings --account {shlex.quote(account)}"
    for account in dict.fromkeys(row["account"] for row in findings if row["kind"] == "not_supplied"):
        yield ""
        yield f"If we did supply {account} on those days, correct its dates in meter_points."
        yield "If we did not, dispute them with the sender."
