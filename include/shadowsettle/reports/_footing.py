"""The rows that show what is stated as the sum of what is confirmed, found wrong and unconfirmed."""

from collections import Counter
from decimal import Decimal

from shadowsettle.reports._verdict_words import reason_label
from shadowsettle.reports.marts import Row


def footing_rows(position: Row, reasons: list[Row], most_reasons: int | None = None) -> list[tuple[str, Decimal]]:
    """For a row of `invoice_positions` or `headlines`. Each reason is a row of its own, so the column adds up."""
    sums: Counter[str] = Counter()
    for row in reasons:
        sums[reason_label(row["reason"])] += row["amount"]
    parts = sorted(((label, Decimal(amount)) for label, amount in sums.items()), key=lambda part: -abs(part[1]))
    if most_reasons and len(parts) > most_reasons + 1:
        rest = parts[most_reasons:]
        parts[most_reasons:] = [(f"{len(rest)} other reasons", sum((amount for _, amount in rest), Decimal(0)))]
    return [
        ("  Confirmed", position["confirmed_amount"]),
        ("+ Findings, before credits", position["finding_amount"]),
        ("+ Unconfirmed", position["unconfirmed_amount"]),
        ("= Stated", position["stated_amount"]),
        *((f"Unconfirmed: {label}", amount) for label, amount in parts),
    ]
