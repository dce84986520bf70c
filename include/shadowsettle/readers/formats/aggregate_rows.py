"""The rows of raw.aggregates, which the XML messages and the Northern CSV both fill."""

from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from shadowsettle.readers.reading import Batch


class Aggregate(NamedTuple):
    line_number: int
    message_number: int
    message_type: str
    market_timestamp: datetime
    supplier_unit: str
    settlement_date: date
    run: str
    interval_minutes: int
    interval_values: list[Decimal | None]
    generator_id: str | None = None
    load_profile: str | None = None
    loss_factor_code: str | None = None
    tariff: str | None = None
    is_detail: bool = False
    is_loss_adjusted: bool = True


def aggregate_batch(rows: list[Aggregate]) -> Batch:
    return Batch("aggregates", Aggregate._fields, rows)
