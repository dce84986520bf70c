"""A dispute as a document to send. Notes are the supplier's own, so its history is left out."""

from decimal import Decimal

from shadowsettle.errors import ShadowsettleError
from shadowsettle.reports.document import Column, Document, Table, _totals, amount, facts_of, figure, text
from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.wording import cause_label

FACTS = (
    *(text("scheme"), text("sender", "To"), text("invoice_numbers", "Invoices"), text("status"), text("raised_by")),
    *(text("raised_at", "Raised (Irish time)"), text("currency")),
    *(amount("net_amount", "Disputed before VAT"), amount("vat_amount", "Disputed VAT")),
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
    items = [_as_credit(item) | {"cause": cause_label(item["cause"])} for item in items]
    columns = [
        column
        for column in COLUMNS
        if column.name == "recovered_amount" or any(item[column.name] is not None for item in items)
    ]
    net, vat = ([item for item in items if (item["charge"] == "vat") == is_vat] for is_vat in (False, True))
    parts = {"net_amount": net, "vat_amount": vat}
    dispute |= {name: sum((item["disputed_amount"] for item in part), Decimal(0)) for name, part in parts.items()}
    totals = [_total(net, columns, "Total before VAT")] if net else []
    if vat:
        totals += [_total(vat, columns, "Total VAT"), _total(items, columns, "Total with VAT")]
    return Document(
        f"Dispute {dispute_id}",
        f"dispute-{dispute_id}",
        facts_of(_as_credit(dispute), *FACTS),
        [Table("Items", columns, items, totals=totals)],
        list(dict.fromkeys(item["working"] for item in items)),
    )


def _as_credit(row: Row) -> Row:
    """Money that came back is negative, so that disputed plus recovered is outstanding."""
    return row | {"recovered_amount": row["recovered_amount"] and -row["recovered_amount"]}


def _total(items: list[Row], columns: list[Column], label: str) -> Row:
    """A sum with an unknown part is unknown."""
    (total,) = _totals(items, columns, label)
    return total | {
        name: None for name in total if name.endswith("_amount") and any(item[name] is None for item in items)
    }
