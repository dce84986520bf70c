"""The rows that show what is stated as the sum of what is confirmed, found wrong and unconfirmed."""

from collections import Counter
from decimal import Decimal

from shadowsettle.reports._verdict_words import reason_label
from shadowsettle.reports.marts import Row
from shadowsettle.reports.wording import money


def footing_rows(position: Row, reasons: list[Row], most_reasons: int | None = None) -> list[tuple[str, str, str]]:
    """For a row of `invoice_positions` or `headlines`. Each is a label, a reason's amount and a main amount."""
    sums: Counter[str] = Counter()
    for row in reasons:
        sums[reason_label(row["reason"])] += row["amount"]
    parts = sorted(((label, Decimal(amount)) for label, amount in sums.items()), key=lambda part: -abs(part[1]))
    if most_reasons and len(parts) > most_reasons + 1:
        rest = parts[most_reasons:]
        parts[most_reasons:] = [(f"{len(rest)} other reasons", sum((amount for _, amount in rest), Decimal(0)))]
    currency = position["currency"]
    return [
        ("  Confirmed", "", money(position["confirmed_amount"], currency)),
        ("+ Findings, before credits", "", money(position["finding_amount"], currency)),
        ("+ Unconfirmed", "", money(position["unconfirmed_amount"], currency)),
        *((f"    {label}", money(amount, currency), "") for label, amount in parts),
        ("= Stated", "", money(position["stated_amount"], currency)),
    ]
