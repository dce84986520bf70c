"""What the demo did to its bills, in the terms in which the marts should report it."""

from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True)
class PlantedError:
    """An uncancelled invoice line that should not come out as a plain match, or an entered invoice's wrong total."""

    invoice_number: str
    line_number: int | None  # this and the next two are None for an entered invoice
    account: str | None
    charge: str | None
    timeslot: str | None
    cause: str
    variance: Decimal | None  # None where the line cannot be checked
    tariff_variance: Decimal | None = None
    currency: str = "EUR"
