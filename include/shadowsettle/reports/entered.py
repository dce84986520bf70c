"""The working of an invoice without a backing sheet. It may cover a million accounts, so its lines are added up."""

from collections.abc import Iterator

from shadowsettle.reports import _verdicts
from shadowsettle.reports._determinants import determinant_of
from shadowsettle.reports._position_working import position_working
from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.wording import charge_name, check_clause, counted, money, period, verdict
from shadowsettle.reports.working import run_working

GAPS_SHOWN = 20

CHARGES = """
    select
        charge, timeslot, min(determinant) as determinant, count(*) as line_count,
        sum(shadow_amount) as shadow_amount, bool_and(cause = 'estimate') as is_whole
    from invoice_variances
    where invoice_id = %s
    group by charge, timeslot
    order by charge = 'vat', charge, timeslot
"""
RATES = """
    select
        runs.scheme, runs.charge, runs.timeslot, runs.determinant, rate, per, factor, rate_divisor, tier_from, tier_to,
        rate_file_name, rate_line_number, min(run_start) as run_start, max(run_end) as run_end,
        sum(rated_quantity) as rated_quantity, sum(amount) as amount, sum(interval_count) as interval_count,
        count(distinct runs.account) as account_count, null as mic_kva
    from pricing_details as runs
    where line_id in (select line_id from invoice_variances where invoice_id = %s)
    group by 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12
    order by run_start, tier_from nulls first, rate
"""
GAPS = """
    select *, count(*) over () as gap_count from invoice_variances
    where invoice_id = %s and cause <> 'estimate' and charge <> 'vat'
    order by account, charge, timeslot, period_start
    limit %s
"""


def entered_working(marts: Marts, invoice: Row) -> Iterator[str]:
    """The lines of text that explain an entered invoice."""
    currency = invoice["currency"]
    charges = marts.execute(CHARGES, [invoice["invoice_id"]]).fetchall()
    yield f"Entered without a backing sheet, for {period(invoice['period_start'], invoice['period_end'])}"
    if invoice["statement"]:
        yield f"Volumes are those of the statement {invoice['statement']}."
    if _verdicts.has_findings(marts) and invoice["invoiced_net"] is not None:
        yield from position_working(marts, invoice)
        yield from ("", "The total")
    else:
        yield from ("", _result(invoice))
    if invoice["invoiced_net"] is not None:
        yield f"  Invoiced: {money(invoice['invoiced_net'], currency)} before VAT"
    is_whole = all(charge["is_whole"] for charge in charges if charge["charge"] != "vat")
    yield f"  {_ours(is_whole)} {money(invoice['shadow_net'], currency)} before VAT"
    rates = marts.execute(RATES, [invoice["invoice_id"]]).fetchall()
    for charge in charges:
        yield ""
        yield from _charge(marts, invoice, charge, rates)
    yield from _gaps(marts, invoice)
    yield ""
    mart = "pso_accounts" if invoice["scheme"] == "ROI_PSO" else "invoice_variances"
    yield f"For each account: shadowsettle export {mart}"


def _ours(is_whole: bool) -> str:
    return "Ours:    " if is_whole else "Ours, from incomplete data:"


def _result(invoice: Row) -> str:
    """Only marts of older rules, which have no findings, get further than the first case."""
    if invoice["invoiced_net"] is None:
        return "Result: no net total was entered, so there is only our figure."
    if invoice["open_variance"] is None:
        return "Result: the total could not be checked, for want of data or a rate."
    return f"Result: {verdict(invoice['open_variance'], invoice['currency'])}."


def _charge(marts: Marts, invoice: Row, charge: Row, rates: list[Row]) -> Iterator[str]:
    yield charge_name(charge["charge"], charge["timeslot"])
    yield f"  {_ours(charge['is_whole'])} {money(charge['shadow_amount'], invoice['currency'])}"
    if wording := determinant_of(marts, charge).wording:
        yield f"  Working: {wording}."
    for run in rates:
        if (run["charge"], run["timeslot"]) == (charge["charge"], charge["timeslot"]):
            yield from run_working(marts, run, invoice["invoice_date"])
    if charge["line_count"] > 1:
        yield f"    Each of the {counted(charge['line_count'], 'line')} is rounded on its own."


def _gaps(marts: Marts, invoice: Row) -> Iterator[str]:
    gaps = marts.execute(GAPS, [invoice["invoice_id"], GAPS_SHOWN]).fetchall()
    if gaps:
        yield ""
        yield f"Lines that could not be worked out ({len(gaps)} of {gaps[0]['gap_count']:,}):"
    for line in gaps:
        name = " ".join(filter(None, (line["account"], charge_name(line["charge"], line["timeslot"]))))
        why = check_clause(line["blocking_check"]) if line["blocking_check"] else "data is missing"
        yield f"  {name}: {why}" + (f" ({line['missing_days']})" if line["missing_days"] else "")
