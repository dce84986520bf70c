"""A dispute as a document to send. Notes are the supplier's own, so its history is left out."""

from shadowsettle.errors import ShadowsettleError
from shadowsettle.reports.document import Document, Table, amount, facts_of, figure, text
from shadowsettle.reports.marts import Marts
from shadowsettle.reports.wording import cause_label

FACTS = (
    *(text("scheme"), text("sender", "To"), text("invoice_numbers", "Invoices"), text("status"), text("raised_by")),
    *(text("raised_at", "Raised (Irish time)"), text("currency")),
    amount("disputed_amount", "Disputed (+ is overcharged)"),
    *(amount("recovered_amount", "Recovered"), amount("outstanding_amount", "Outstanding")),
)
COLUMNS = (
    *(text("invoice_number", "Invoice"), text("statement"), text("line_number", "Line"), text("account")),
    *(text("charge"), text("timeslot"), text("period_start", "From"), text("period_end", "To"), text("period")),
    *(text("cause"), figure("invoiced_quantity", "Invoiced quantity"), figure("shadow_quantity", "Our quantity")),
    *(amount("invoiced_amount", "Invoiced"), amount("shadow_amount", "Ours"), amount("disputed_amount", "Disputed")),
    *(amount("recovered_amount", "Recovered"), text("file_name", "File")),
)


def dispute_document(marts: Marts, dispute_id: int) -> Document:
    dispute = marts.execute("select * from disputes where dispute_id = %s", [dispute_id]).fetchone()
    if dispute is None:
        raise ShadowsettleError(f"There is no dispute {dispute_id}.")
    items = marts.execute("select * from dispute_items where dispute_id = %s order by item_id", [dispute_id]).fetchall()
    columns = [
        column
        for column in COLUMNS
        if column.name == "recovered_amount" or any(item[column.name] is not None for item in items)
    ]
    return Document(
        f"Dispute {dispute_id}",
        f"dispute-{dispute_id}",
        facts_of(dispute, *FACTS),
        [Table("Items", columns, [item | {"cause": cause_label(item["cause"])} for item in items])],
        list(dict.fromkeys(item["working"] for item in items)),
    )
