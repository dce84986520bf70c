"""The working behind a line of GB backing data, and the checks that its records fail."""

from collections.abc import Iterator
from decimal import Decimal

from shadowsettle.reports._verdict_words import NOT_CONFIRMED
from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.wording import cause_label, cause_sentence, counted, money, number, period, verdict

FINDINGS_SHOWN = 200

# Where a cause means something else than on a network bill.
CAUSES = {
    "arithmetic": "The stated gross amount is not what the formula gives.",
    "duplicate": "The record repeats every field of an earlier one, so nothing is due.",
    "rate": "The amount is not what the published rate or total gives.",
}

LINES = """
    select
        emr_lines.*, variances.file_name, variances.invoiced_quantity, variances.shadow_quantity,
        variances.related_invoice_number, variances.related_line_number,
        variances.cancelled_by_invoice_number, variances.cancelled_by_line_number
    from emr_lines inner join invoice_variances as variances using (line_id)
"""
ON_LINE = LINES + "where variances.invoice_id = %s and variances.line_number = %s order by line_id"
# A quarter's record has several charges, each with its own chain. A day's contribution follows its interim levy.
PREVIOUS = f"""{LINES}
    where (variances.scheme, variances.account) = (%(scheme)s, %(party_id)s)
        and (variances.invoice_number, variances.line_number) = (%(related_invoice_number)s, %(related_line_number)s)
        and variances.is_cancelled and line_id <> all(%(seen)s)
    order by variances.charge = %(charge)s desc
    limit 1
"""
FINDINGS = """
    select *, count(*) over () as finding_count from emr_findings
    where invoice_id = %(invoice_id)s and line_number = coalesce(%(line_number)s, line_number)
    order by line_number, check_name
    limit %(limit)s
"""
COVERAGE = """
    select coalesce(sum(made_count), 0) as made, coalesce(sum(skipped_count), 0) as skipped
    from emr_check_coverage where invoice_id = %s
"""


def emr_line(marts: Marts, invoice: Row, line_number: int) -> list[str]:
    """The text for one record: its charges and its findings. Empty if it has neither."""
    lines = marts.execute(ON_LINE, [invoice["invoice_id"], line_number]).fetchall()
    text = [each for line in lines for each in ("", *_working(marts, line))]
    text += _findings(marts, invoice, line_number)
    return [f"Line {line_number} of {invoice['file_name']}", *text] if text else []


def emr_checks(marts: Marts, invoice: Row) -> Iterator[str]:
    """The invoice's findings, how many checks were made, and its deadline."""
    yield from _findings(marts, invoice, None)
    (coverage,) = marts.execute(COVERAGE, [invoice["invoice_id"]]).fetchall()
    yield ""
    yield f"{counted(coverage['made'], 'check')} made, and {coverage['skipped']:,} skipped for lack of data."
    yield f"This invoice can be disputed until {invoice['dispute_by']}."


def _pounds(amount: Decimal | None) -> str:
    return money(amount, "GBP")


def _working(marts: Marts, line: Row) -> Iterator[str]:
    days = f", {period(line['period_start'], line['period_end'])}" if line["period_start"] else ""
    run = f", run {line['settlement_code']}" if line["settlement_code"] else ""
    yield f"{line['charge']}{days}{run}: {_outcome(line)}"
    if line["missing_runs"]:
        yield f"  Runs that are not loaded: {line['missing_runs']}. What they billed may explain a variance."
    if _only_adds_up(line):
        yield "  The amount follows from the file's own figures, which nothing of ours bears out."
    else:
        yield f"  {CAUSES.get(line['cause']) or cause_sentence(line['cause'])}"
    if line.get("confirmed_by"):
        yield f"  To confirm it: {line['confirmed_by']}"
    if line["cause"] == "duplicate":
        yield f"  The first is line {line['related_line_number']} of invoice {line['related_invoice_number']}."
    if line["cause"] == "quantity":
        yield f"  It states {number(line['invoiced_quantity'])} MWh, and we have {number(line['shadow_quantity'])} MWh."
    if line["is_cancelled"]:
        later = f"Line {line['cancelled_by_line_number']} of invoice {line['cancelled_by_invoice_number']}"
        yield f"  {later} runs this again. Only the last run's variance is open."
    if line["working"]:
        yield f"  Working: {line['working']}"
    yield from _amounts(line)
    if line["billed_before"] is not None:
        yield from _billed_before(marts, line)
    if line["dispute_by"] and not line["is_cancelled"]:
        yield f"  The error first arose on invoice {line['error_invoice_number']}: dispute by {line['dispute_by']}."


def _only_adds_up(line: Row) -> bool:
    """Marts that older rules built have no `is_confirmed`."""
    return bool(line["cause"] == "match" and not line.get("is_confirmed", True))


def _cause_label(line: Row) -> str:
    return NOT_CONFIRMED if _only_adds_up(line) else cause_label(line["cause"])


def _outcome(line: Row) -> str:
    if line["variance"] is None:
        return "could not be checked"
    outcome = _cause_label(line) if line["cause"] == "match" else verdict(line["variance"], "GBP")
    return f"{outcome}, and since run again" if line["is_cancelled"] else outcome


def _amounts(line: Row) -> Iterator[str]:
    rows = [("Gross", line["stated_gross"], line["our_gross"])]
    if line["billed_before"] is not None:
        rows.append(("Less billed before", line["stated_gross"] - line["invoiced_amount"], line["billed_before"]))
    rows.append(("To pay", line["invoiced_amount"], line["shadow_amount"]))
    yield f"  {'':<30}{'Invoiced':>18}{'Ours':>18}"
    for label, invoiced, ours in rows:
        yield f"  {label:<30}{_pounds(invoiced):>18}{_pounds(ours):>18}"
    if line["own_gross"] not in (None, line["our_gross"]):
        yield f"  The record's own figures give a gross of {_pounds(line['own_gross'])}."


def _billed_before(marts: Marts, line: Row) -> Iterator[str]:
    chain = [line]
    while found := marts.execute(PREVIOUS, chain[0] | {"seen": [each["line_id"] for each in chain]}).fetchone():
        chain.insert(0, found)
    if len(chain) > 1 or line["billed_before"]:
        yield "  Billed before:"
    if implied := chain[0]["billed_before"]:
        yield f"    {_pounds(implied)} before the first run that is loaded, taken as that run states it"
    for earlier in chain[:-1]:
        run = f", run {earlier['settlement_code']}" if earlier["settlement_code"] else ""
        yield (
            f"    {_pounds(earlier['invoiced_amount'])} on line {earlier['line_number']} of invoice "
            f"{earlier['invoice_number']} of {earlier['invoice_date']}{run} ({_cause_label(earlier)})"
        )


def _findings(marts: Marts, invoice: Row, line_number: int | None) -> Iterator[str]:
    parameters = {"invoice_id": invoice["invoice_id"], "line_number": line_number, "limit": FINDINGS_SHOWN}
    findings = marts.execute(FINDINGS, parameters).fetchall()
    if not findings:
        return
    yield ""
    yield "Failed checks:"
    for finding in findings:
        sides = {"stated": finding["stated_value"], "expected": finding["expected_value"]}
        values = ", ".join(f"{side} {value}" for side, value in sides.items() if value is not None)
        yield f"  Line {finding['line_number']}, {finding['check_name']}" + (f": {values}" if values else "")
        if finding["detail"]:
            yield f"    {finding['detail']}"
    if unlisted := findings[0]["finding_count"] - len(findings):
        yield f"  And {unlisted:,} more: `shadowsettle export emr_findings` has them all."
