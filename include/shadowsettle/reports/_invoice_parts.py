"""The facts and tables of an invoice's document that come from its position and its findings. Each of them foots."""

from decimal import Decimal

from shadowsettle.reports import _verdicts
from shadowsettle.reports._verdict_words import certainty_label, reason_label, short_id, state_label, what_is_wrong
from shadowsettle.reports.document import Column, Table, _totals, amount, facts_of, figure, text
from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.wording import cause_label, check_clause

HEADING = (
    *(text("scheme"), text("sender", "From"), text("recipient_id", "To"), text("invoice_date"), text("period_start")),
    *(text("period_end"), text("file_name", "File"), text("settled_at", "Settled (Irish time)"), text("dispute_by")),
    text("currency"),
)
PLACE = (*(text("line_number", "Line"), text("account"), text("period_start", "From"), text("period_end", "To")),)
FINDING_COLUMNS = (
    *(text("id"), *PLACE, text("what"), text("certainty"), text("state")),
    *(amount("net_amount", "Net"), amount("vat_amount", "VAT"), amount("amount", "Net + VAT")),
    *(amount("credited_amount", "Credits"), amount("open_amount", "Open")),
)
SUMS = [column.name for column in FINDING_COLUMNS[-5:]]
REASON_COLUMNS = (text("reason", "Why"), amount("amount", "With any VAT"), text("remedy", "What would confirm it"))
CHARGE_COLUMNS = (
    *(text("charge"), text("timeslot"), text("tariff")),
    *(figure("invoiced_quantity", "Invoiced quantity"), figure("shadow_quantity", "Our quantity, where checked")),
    *(amount("invoiced_amount", "Invoiced"), amount("shadow_amount", "Ours, where checked")),
    *(amount("variance", "Above ours"), amount("unchecked_amount", "Not checked")),
)
ENTERED_COLUMNS = (
    *CHARGE_COLUMNS[:3],
    figure("shadow_quantity", "Our quantity"),
    amount("shadow_amount", "Ours, where known"),
)
UNCHECKED_COLUMNS = (
    *(*PLACE, text("charge"), text("timeslot"), text("why"), amount("invoiced_amount", "Invoiced, before VAT")),
    *(amount("shadow_low_amount", "Ours, at the least"), amount("shadow_high_amount", "Ours, at the most")),
)

_CHARGES = """
    select
        charge, timeslot, tariff, sum(invoiced_quantity) as invoiced_quantity, sum(invoiced_amount) as invoiced_amount,
        sum(shadow_quantity) filter (where is_checked or invoiced_amount is null) as shadow_quantity,
        sum(shadow_amount) filter (where is_checked or invoiced_amount is null) as shadow_amount,
        sum(variance) filter (where is_checked) as variance,
        coalesce(sum(invoiced_amount) filter (where not is_checked), 0.00) as unchecked_amount
    from invoice_variances, lateral (select variance is not null and state <> 'adjustment' as is_checked) as line
    where invoice_id = %s
    group by charge, timeslot, tariff
    order by charge = 'vat', charge, timeslot, tariff
"""
_UNCHECKED = """
    select *, count(*) over () as line_count, sum(invoiced_amount) over () as total_amount from invoice_variances
    where invoice_id = %s and charge <> 'vat' and not is_cancelled
        and cause in ('missing_data', 'not_settled', 'passed_through')
    order by abs(invoiced_amount) desc nulls last, line_number, line_id
    limit %s
"""


def facts(invoice: Row, position: Row) -> list[tuple[Column, object]]:
    """Two sums that both come to what is stated: its net and VAT, and what we make of it."""
    stated, net, vat = position["stated_amount"], invoice.get("invoiced_net"), invoice.get("invoiced_vat")
    basis = "with VAT" if position["is_vat_stated"] else "net"
    figures: list[tuple[str, Decimal | None]] = [("Invoiced net", stated if invoice["scheme"] == "SEM" else net)]
    if vat is not None:
        figures.append(("Invoiced VAT", vat))
    if invoice["scheme"] != "SEM" and (beyond := stated - (net or 0) - (vat or 0)):
        figures.append(("In its totals but on no charge", beyond))
    figures += [
        (f"Stated, {basis}", stated),
        (f"Of that, confirmed, {basis}", position["confirmed_amount"]),
        (f"Of that, findings, {basis}", position["finding_amount"]),
        (f"Of that, unconfirmed, {basis}", position["unconfirmed_amount"]),
        (f"Credits against findings, {basis}", -position["credited_amount"]),
        (f"Open (+ is overcharged), {basis}", position["open_amount"]),
        (f"Under query, apart, {basis}", position["query_amount"]),
    ]
    heading = facts_of(invoice, *(column for column in HEADING if column.name in invoice))
    return [*heading, *((amount(label, label), value) for label, value in figures)]


def tables(marts: Marts, invoice: Row, rows_kept: int, lines_explained: int) -> tuple[list[Table], list[int]]:
    """Also gives the lines whose working matters most: those with findings, and then those that were not checked."""
    invoice_id = invoice["invoice_id"]
    findings = _verdicts.findings(marts, limit=rows_kept, invoice_id=invoice_id)
    unchecked = marts.execute(_UNCHECKED, [invoice_id, rows_kept]).fetchall()
    lines = [] if invoice["scheme"] == "SEM" else [row["line_number"] for row in (*findings, *unchecked)]
    lines = list(dict.fromkeys(filter(None, lines)))
    note = f" The working is given for the first {lines_explained} lines." if len(lines) > lines_explained else ""
    reasons = [row | {"reason": reason_label(row["reason"])} for row in _verdicts.unconfirmed(marts, invoice_id)]
    parts = [
        _findings(findings, _verdicts.finding_totals(marts, invoice_id=invoice_id), note),
        Table("Unconfirmed", REASON_COLUMNS, reasons, totals=_totals(reasons, REASON_COLUMNS)),
    ]
    if invoice["scheme"] == "SEM":
        return parts, lines
    return [_charges(marts, invoice), *parts, _unchecked(unchecked)], lines


def _charges(marts: Marts, invoice: Row) -> Table:
    rows = marts.execute(_CHARGES, [invoice["invoice_id"]]).fetchall()
    columns = ENTERED_COLUMNS if invoice["is_entered"] else CHARGE_COLUMNS
    totals = _totals([row for row in rows if row["charge"] != "vat"], columns, "Total before VAT")
    totals += _totals([row for row in rows if row["charge"] == "vat"], columns, "Total VAT")
    note = "Before VAT, which has rows of its own."
    if not invoice["is_entered"]:
        note += " Invoiced = ours + above ours + not checked. Cancelled lines count here, and give no finding."
    return Table("Charges", columns, rows, note, totals)


def _findings(findings: list[Row], sums: list[Row], note: str) -> Table:
    def shown(row: Row) -> Row:
        return row | {"credited_amount": -row["credited_amount"], "vat_amount": row["vat_amount"] or Decimal(0)}

    rows = [
        shown(row)
        | {"id": short_id(row), "what": what_is_wrong(row), "state": state_label(row)}
        | {"certainty": certainty_label(row["certainty"])}
        for row in findings
    ]
    totals = _totals([shown(row) for row in sums if row["certainty"] != "query"], FINDING_COLUMNS, "Findings", SUMS)
    totals += _totals([shown(row) for row in sums if row["certainty"] == "query"], FINDING_COLUMNS, "Queries", SUMS)
    note = (
        f"Positive is overcharged.{_cut_short(len(rows), sum(row['finding_count'] for row in sums), 'findings')}{note}"
    )
    return Table("Findings", FINDING_COLUMNS, rows, note, totals)


def _unchecked(lines: list[Row]) -> Table:
    rows = [
        line | {"why": check_clause(line["blocking_check"]) if line["blocking_check"] else cause_label(line["cause"])}
        for line in lines
    ]
    totals = [{"line_number": "Total", "invoiced_amount": line["total_amount"]} for line in lines[:1]]
    note = _cut_short(len(rows), lines[0]["line_count"], "invoice_variances") if lines else ""
    return Table("Lines not checked", UNCHECKED_COLUMNS, rows, note.strip(), totals)


def _cut_short(shown: int, count: int, mart: str) -> str:
    if count <= shown:
        return ""
    return f" The first {shown:,} of {count:,}, with the totals of all. For the rest: shadowsettle export {mart}"
