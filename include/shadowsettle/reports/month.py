"""A month as a document: its newest frozen report or, without one, the same rows of the live marts."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from psycopg.sql import SQL, Identifier

from shadowsettle.errors import ShadowsettleError
from shadowsettle.reports._portfolio import has_mart
from shadowsettle.reports.document import Column, Document, Table, _totals, amount, facts_of, figure, text
from shadowsettle.reports.invoice import CHARGE_COLUMNS, TOTALS
from shadowsettle.reports.marts import Marts, Row
from shadowsettle.warehouse.results.month_end import ROWS_OF_THE_MONTH

INVOICE = (text("scheme"), text("invoice_number", "Invoice"), text("currency"))
PERIOD = (text("period_start", "From"), text("period_end", "To"))
SEM_COLUMNS = (
    *(text("participant"), text("invoice_number", "Invoice"), text("statement"), text("component"), *PERIOD),
    *(text("currency"), amount("invoice_amount", "Invoiced"), amount("statement_amount", "Statements")),
    *(amount("pir_difference", "Market's volume"), amount("operator_difference", "Operator's volume")),
    *(amount("internal_difference", "Our volume"), figure("missing_day_count", "Days missing")),
)
ACCRUAL_COLUMNS = (
    *(text("scheme"), text("tariff"), text("participant"), text("basis"), text("currency")),
    *(amount("accrued_amount", "Accrued"), figure("account_count", "Accounts")),
)
TABLES = {
    "invoices": ("Invoices", (*INVOICE, text("invoice_date", "Date"), *PERIOD, *TOTALS), ""),
    "invoice_summary": ("Charges", (*INVOICE, *CHARGE_COLUMNS), ""),
    "sem_invoice_variances": (
        "SEM",
        SEM_COLUMNS,
        "Each volume's column is its amount less the statements', so here negative means overcharged.",
    ),
    "accruals": ("Accruals", ACCRUAL_COLUMNS, "An incomplete row lacks data or a rate, so the true amount may differ."),
}
_POSITION_COLUMNS = (
    *(*INVOICE, text("invoice_date", "Date"), *PERIOD, text("is_vat_stated", "Amounts are")),
    *(amount("stated_amount", "Stated"), amount("confirmed_amount", "Confirmed"), amount("finding_amount", "Findings")),
    *(amount("unconfirmed_amount", "Unconfirmed"), amount("credited_amount", "Credits"), amount("open_amount", "Open")),
    amount("query_amount", "Under query"),
)
_POSITION_NOTE = (
    "Stated = confirmed + findings + unconfirmed, and open = findings + credits. Positive findings are overcharges. "
    "Totals include any VAT that is stated."
)
_CHARGE_COLUMNS = (
    *(*INVOICE, *CHARGE_COLUMNS[:5], amount("invoiced_amount", "Invoiced")),
    *(amount("shadow_amount", "Ours, where known"), amount("variance", "Above ours, where checked")),
)
_CHARGE_SUMS = ("invoiced_amount", "shadow_amount", "variance")
_CHARGE_NOTE = (
    "Before VAT, which has rows of its own. These are the lines as billed, cancelled ones too: the findings are under "
    "Invoices. An entered invoice states no amount for a charge."
)
_SEM_DIFFERENCES = {
    "pir_difference": "Statements above the market's volume",
    "operator_difference": "Statements above the operator's",
    "internal_difference": "Statements above ours",
}
_SEM_COLUMNS = (
    *(*SEM_COLUMNS[:9], *(amount(name, heading) for name, heading in _SEM_DIFFERENCES.items())),
    SEM_COLUMNS[-1],
)
FROZEN_FACTS = (text("version"), text("frozen_by"), text("frozen_at", "Frozen (Irish time)"), text("note"))
FROZEN_ROWS = SQL("select * from {mart} where month_start = %(month)s and is_latest order by {order}")
LIVE_ROWS = SQL("""
    select mart.*
    from {mart} as mart, (select daterange(%(month)s, (%(month)s + interval '1 month')::date) as days) as month
    where {condition} order by {order}
""")
LIVE_BUILD = (
    "select max(build_id) as build_id from ops.builds where marts_schema = 'marts' and published_at is not null"
)


def month_document(marts: Marts, month: date) -> Document:
    frozen = marts.execute("select * from monthly_reports where month_start = %s and is_latest", [month]).fetchone()
    parameters = {"month": month, **marts.execute(LIVE_BUILD).fetchall()[0]}

    def rows(mart: str, columns: Sequence[Column]) -> list[Row]:
        name = f"monthly_report_{mart}" if frozen else mart
        if not has_mart(marts, name):
            return []
        query = (FROZEN_ROWS if frozen else LIVE_ROWS).format(
            mart=Identifier(name),
            condition=SQL(ROWS_OF_THE_MONTH[mart]),
            order=SQL(", ").join(Identifier(column.name) for column in columns),
        )
        return marts.execute(query, parameters).fetchall()

    tables = {mart: Table(title, columns, rows(mart, columns), note) for mart, (title, columns, note) in TABLES.items()}
    if not frozen:
        note = f"{tables['accruals'].note} Accruals are worked out by: shadowsettle month {month:%Y-%m}"
        tables["accruals"] = replace(tables["accruals"], note=note)
    # A report that was frozen without positions keeps the tables that it had, and so do the marts of older rules.
    positions = rows("invoice_positions", _POSITION_COLUMNS)
    if positions or (not frozen and has_mart(marts, "invoice_positions")):
        tables = _footed(tables, positions)
    if not frozen and not any(table.rows for table in tables.values()):
        raise ShadowsettleError(f"No invoice, statement or accrual is about {month:%Y-%m}.")
    state = "Frozen" if frozen else "Not frozen: these figures may change"
    facts = [(text("state"), state), *(facts_of(frozen, *FROZEN_FACTS) if frozen else ())]
    return Document(f"Settlement report for {month:%B %Y}", f"month-{month:%Y-%m}", facts, list(tables.values()))


def _footed(tables: dict[str, Table], positions: list[Row]) -> dict[str, Table]:
    """The same tables with their totals, each invoice's position, and an overcharge positive in all of them."""
    invoices = [
        row
        | {"credited_amount": -row["credited_amount"], "is_vat_stated": "with VAT" if row["is_vat_stated"] else "net"}
        for row in positions
    ]
    charges = tables["invoice_summary"].rows
    charge_totals = [
        total
        for label, is_vat in (("Total before VAT", False), ("Total VAT", True))
        for total in _totals(
            [row for row in charges if (row["charge"] == "vat") == is_vat], _CHARGE_COLUMNS, label, _CHARGE_SUMS
        )
    ]
    periods = [
        row | {name: None if row[name] is None else -row[name] for name in _SEM_DIFFERENCES}
        for row in tables["sem_invoice_variances"].rows
        if row["statement"] != "best_available" or not row["invoice_number"]  # It repeats the latest invoice.
    ]
    accruals = tables["accruals"]
    return {
        "invoices": Table(
            "Invoices", _POSITION_COLUMNS, invoices, _POSITION_NOTE, _totals(invoices, _POSITION_COLUMNS)
        ),
        "invoice_summary": Table("Charges", _CHARGE_COLUMNS, charges, _CHARGE_NOTE, charge_totals),
        "sem_invoice_variances": Table("SEM", _SEM_COLUMNS, periods, "Before VAT. Positive is overcharged."),
        "accruals": replace(accruals, totals=_totals(accruals.rows, accruals.columns)),
    }
