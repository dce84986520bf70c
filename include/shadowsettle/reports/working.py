"""The working of one charge: what was invoiced, how our figure comes about, and why they differ."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from shadowsettle.reports import _verdicts
from shadowsettle.reports._determinants import determinant_of
from shadowsettle.reports._portfolio import value_on
from shadowsettle.reports._verdict_words import NOT_CONFIRMED
from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.wording import (
    cause_sentence,
    charge_name,
    check_clause,
    counted,
    money,
    number,
    period,
    verdict,
)

RATED_UNITS = {"day": "days", "month": "days", "year": "days", "MW-month": "MW-days", "fraction": ""}

RUNS = "select * from pricing_details where line_id = %s order by run_start, tier_from nulls first"
DEFAULT_RATE = """
    select publisher, valid_to from rates
    where scheme = %s and charge = %s and publisher is not null and %s between valid_from and valid_to
"""
_READ_SET = """
    select * from invoice_variances where account = %(account)s and read_set_id = %(read_set_id)s
    order by period_start, line_id
"""
TAXED = """
    select * from invoice_variances
    where invoice_id = %(invoice_id)s and record_id = %(record_id)s and charge <> 'vat'
    order by line_number, charge, timeslot
"""


def charge_working(marts: Marts, line: Row) -> Iterator[str]:
    """The lines of text that explain a row of `invoice_variances`."""
    currency = line["currency"]
    runs = marts.execute(RUNS, [line["line_id"]]).fetchall()
    determinant = determinant_of(marts, line)
    stated_unit = determinant.quantity_unit
    # Our energy is in the unit of the rate, and so is the invoice's, except that a DUoS sheet always states kWh.
    unit = "MWh" if any(run["per"] == "MWh" for run in runs) else stated_unit
    if not runs and stated_unit == "kWh" and line["scheme"] == "ROI_TUOS":
        unit = ""  # without a rate, nothing says which unit the invoice's quantity is in
    invoiced_unit = stated_unit if line["scheme"] == "ROI_DUOS" else unit
    findings = _verdicts.findings(marts, record_id=line["record_id"]) if _verdicts.has_findings(marts) else None

    yield f"{charge_name(line['charge'], line['timeslot'])}: {_outcome(line, findings or [])}"
    yield f"  Invoiced: {_figure(line, line['invoiced_amount'], line['invoiced_quantity'], invoiced_unit)}"
    if line["invoiced_quantity"] is not None and line["invoiced_rate"] is not None:
        product = number(line["invoiced_quantity"] * line["invoiced_rate"])
        yield f"    It states {number(line['invoiced_quantity'])} x {number(line['invoiced_rate'], 12)}, or {product}"
    if line["shadow_amount"] is not None and line["cause"] != "passed_through":
        label = "Ours:    " if line["determinant_status"] == "ok" else "Ours, from incomplete data:"
        if _is_divided_by_guess(line):
            label = "Ours, by an even spread:"
        quantity = line["shadow_quantity"] if line["state"] == "normal" else None
        yield f"  {label} {_figure(line, line['shadow_amount'], quantity, unit)}"
    yield from (f"  {sentence}" for sentence in (*_reasons(line), *_bounds(line, unit)))
    if line["charge"] == "vat" and findings and line["cause"] != "match" and line["variance"]:
        yield "  The record's findings include this VAT, so do not add it to them."
    yield from _shared_reads(marts, line)

    if line["state"] != "normal" or line["cause"] in ("duplicate", "not_settled"):
        return
    if determinant.wording:
        yield f"  Working: {determinant.wording}."
    if line["charge"] == "vat":
        yield from _taxed(marts, line)
    elif not runs and line["determinant_status"] == "ok":
        yield "    No day is left to price: we supplied none that had not been billed before."
    yield from (f"    {working}" for working in dict.fromkeys(run["working"] for run in runs if run["working"]))
    if any(run["tier_from"] or run["tier_to"] for run in runs):
        yield "    The line's quantity is split over the rate's tiers."
    for run in runs:
        yield from run_working(marts, run, line["invoice_date"])
    if runs and line["shadow_amount"] is not None:
        step = "Added up, then rounded" if len(runs) > 1 else "Rounded"
        yield f"    {step}: {money(line['shadow_amount'], currency)}"


def _outcome(line: Row, findings: list[Row]) -> str:
    """`findings` are those of the line's record. Older rules have neither them nor `is_confirmed`."""
    if line["variance"] is None:
        for finding in findings:
            if (finding["line_id"], finding["certainty"]) == (line["line_id"], "at_least"):
                return verdict(finding["net_amount"], line["currency"]).replace(" by ", " by at least ")
        return "not checked" if line.get("shadow_low_amount") is None else "not confirmed"
    if line["cause"] == "passed_through":
        return "an adjustment, not confirmed"
    outcome = _match(line, findings) if line["cause"] == "match" else verdict(line["variance"], line["currency"])
    return f"{outcome} (since cancelled)" if line["is_cancelled"] else outcome


def _match(line: Row, findings: list[Row]) -> str:
    own = [row for row in findings if line["charge"] == "vat" or row["line_id"] in (line["line_id"], None)]
    if any(row["kind"] == "tariff" for row in own):
        return "adds up at the invoice's tariff, which is not ours"
    if any(row["certainty"] == "query" for row in own):
        return "adds up, but is under query"
    return NOT_CONFIRMED if line.get("is_confirmed") is False else "agrees"


def _is_divided_by_guess(line: Row) -> bool:
    """Whether all of the line's days have reads, and only their division between bills is unknown."""
    return line["cause"] == "missing_data" and line.get("shadow_low_amount") is not None and not line["missing_days"]


def _bounds(line: Row, unit: str) -> Iterator[str]:
    if line["variance"] is None and line.get("shadow_low_amount") is not None:
        yield f"At the least: {_figure(line, line['shadow_low_amount'], line['shadow_low_quantity'], unit)}"
        if line["shadow_high_amount"] is None:
            yield "At the most:  unknown"
        else:
            yield f"At the most:  {_figure(line, line['shadow_high_amount'], line['shadow_high_quantity'], unit)}"
    if line.get("bounds_working"):
        yield line["bounds_working"]


def _shared_reads(marts: Marts, line: Row) -> Iterator[str]:
    if not line.get("read_set_id"):
        return
    yield "  The lines that share these reads, in kWh:"
    yield f"    {'Days':<26}{'Billed':>12}{'Ours':>12}  Invoice, line"
    lines = marts.execute(_READ_SET, line).fetchall()
    for each in lines:
        billed, ours = number(each["invoiced_quantity"], 3), number(each["shadow_quantity"], 3)
        days = period(each["period_start"], each["period_end"])
        yield f"    {days:<26}{billed:>12}{ours:>12}  {each['invoice_number']}, {each['line_number']}"
    billed, ours = (
        number(None if any(each[key] is None for each in lines) else sum(each[key] for each in lines), 3)
        for key in ("invoiced_quantity", "shadow_quantity")
    )
    yield f"    {'Together':<26}{billed:>12}{ours:>12}"


def _figure(line: Row, amount: Decimal | None, quantity: Decimal | None, unit: str) -> str:
    text = money(amount, line["currency"])
    if quantity is None:
        return text
    if line["charge"] == "vat":
        return f"{text} on {money(quantity, line['currency'])}"
    return f"{text} for {number(quantity, 6 if unit.startswith('MW') else 3)} {unit}" if unit else text


def _reasons(line: Row) -> Iterator[str]:
    related = _place(line["related_invoice_number"], line["related_line_number"])
    if line["state"] == "cancellation" and line["cause"] == "missing_data":
        yield "Not checked: it cancels a line that is on no invoice that we have loaded."
    elif line["charge"] == "vat" and line["cause"] == "quantity":
        yield "The net amount that it taxes is not ours."
    elif _is_divided_by_guess(line):
        yield "A read runs beyond this line's days, and nothing says yet how it divides."
    elif line["cause"] == "missing_data" and line.get("shadow_low_amount") is not None:
        yield "Our data has a gap, so the charge is held against bounds."
    elif line["cause"] != "match":
        yield cause_sentence(line["cause"])
    elif line.get("confirmed_by"):
        yield f"To confirm it: {line['confirmed_by']}"
    if line["missing_days"] and line["cause"] == "missing_data":
        yield f"Days that lack data: {line['missing_days']}."
    if line["blocking_check"]:
        yield f"The check {line['blocking_check']} failed: {check_clause(line['blocking_check'])}."
    if related and line["state"] == "cancellation":
        yield f"It cancels {related}, so our figure is minus what that line billed."
    elif related:
        yield f"The earlier charge is on {related}."
    if line["is_cancelled"]:
        credit = _place(line["cancelled_by_invoice_number"], line["cancelled_by_line_number"])
        yield f"Cancelled by {credit}, so it is not in the open variance."
    if line["tariff_variance"] is not None:
        difference = money(abs(line["tariff_variance"]), line["currency"])
        yield (
            f"Priced at the invoice's tariff, {line['tariff']}. At ours, {line['our_tariff']}, it would cost "
            f"{difference} {'less' if line['tariff_variance'] >= 0 else 'more'}."
        )


def _place(invoice_number: str | None, line_number: int | None) -> str | None:
    return invoice_number and f"invoice {invoice_number}, line {line_number}"


def _taxed(marts: Marts, vat_line: Row) -> Iterator[str]:
    for line in marts.execute(TAXED, vat_line).fetchall():
        basis = "as invoiced" if line["is_cancelled"] or line["variance"] is None else "our figure"
        amount = money(line["taxable_amount"], line["currency"])
        yield f"    {charge_name(line['charge'], line['timeslot']):<20}{amount:>14}  {basis}"


def run_working(marts: Marts, run: Row, invoice_date: date) -> Iterator[str]:
    """The sum for a run of days at one rate or tier, and where its inputs came from."""
    heading = period(run["run_start"], run["run_end"])
    if run.get("account_count"):
        heading += f", {counted(run['account_count'], 'account')}"
    if run["interval_count"]:
        heading += f", {run['interval_count']:,} intervals"
    if run["tier_from"] is not None or run["tier_to"] is not None:
        top = "up" if run["tier_to"] is None else f"to {number(run['tier_to'])}"
        heading += f", the tier from {number(run['tier_from'] or 0)} {top}"
    yield f"    {heading}:"
    yield f"      {_formula(run)}"
    source = _rate_source(marts, run, invoice_date)
    yield f"      Rate: {source}"
    if run["mic_kva"] is not None and determinant_of(marts, run).needs_mic:
        yield f"      MIC of {number(run['mic_kva'])} kVA: {_mic_source(marts, run)}"


def _mic_source(marts: Marts, run: Row) -> str:
    """Where messages keep a meter point, each of its values may have come in a different one."""
    if given := value_on(marts, run.get("account"), "mic_kva", run["run_start"]):
        message = f"message {given['message_type']}, " if given["message_type"] else ""
        return f"{message}{given['file_name']}, line {given['line_number']}"
    return f"{run['meter_point_file_name']}, line {run['meter_point_line_number']}"


def _rate_source(marts: Marts, run: Row, invoice_date: date) -> str:
    if run["rate_file_name"]:
        return f"{run['rate_file_name']}, line {run['rate_line_number']}"
    day = invoice_date if run["charge"] == "vat" else run["run_start"]
    if rate := marts.execute(DEFAULT_RATE, [run["scheme"], run["charge"], day]).fetchone():
        return f"a shipped default, published by {rate['publisher']}, to {rate['valid_to']}"
    return "a shipped default"


def _formula(run: Row) -> str:
    per = run["per"]
    unit = "kVA-days" if per.startswith("kVA-") else RATED_UNITS.get(per, per)
    terms = [
        number(run["rated_quantity"]),
        unit,
        "x",
        number(run["rate"], 12),
        "" if per == "fraction" else f"per {per}",
    ]
    if run["factor"] not in (None, 1):
        terms += ["x", number(run["factor"], 12)]
    if run["rate_divisor"] != 1:
        terms += ["/", number(run["rate_divisor"])]
    return " ".join(term for term in (*terms, "=", number(run["amount"])) if term)
