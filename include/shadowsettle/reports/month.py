"""A month as a document: its newest frozen report or, without one, the same rows of the live marts."""

from datetime import date

from psycopg.sql import SQL, Identifier

from shadowsettle.errors import ShadowsettleError
from shadowsettle.reports.document import Document, Table, amount, facts_of, figure, text
from shadowsettle.reports.invoice import CHARGE_COLUMNS, TOTALS
from shadowsettle.reports.marts import Marts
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
    tables = []
    for mart, (title, columns, note) in TABLES.items():
        query = (FROZEN_ROWS if frozen else LIVE_ROWS).format(
            mart=Identifier(f"monthly_report_{mart}" if frozen else mart),
            condition=SQL(ROWS_OF_THE_MONTH[mart]),
            order=SQL(", ").join(Identifier(column.name) for column in columns),
        )
        if mart == "accruals" and not frozen:
            note += f" Accruals are worked out by: shadowsettle month {month:%Y-%m}"
        tables.append(Table(title, columns, marts.execute(query, parameters).fetchall(), note))
    if not frozen and not any(table.rows for table in tables):
        raise ShadowsettleError(f"No invoice, statement or accrual is about {month:%Y-%m}.")
    state = "Frozen" if frozen else "Not frozen: these figures may change"
    facts = [(text("state"), state), *(facts_of(frozen, *FROZEN_FACTS) if frozen else ())]
    return Document(f"Settlement report for {month:%B %Y}", f"month-{month:%Y-%m}", facts, tables)
