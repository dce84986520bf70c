"""Reads Northern Ireland's aggregated CSV."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from shadowsettle.layouts.schema import Column, NiAggregateLayout, TableLayout
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.formats.aggregate_rows import Aggregate, aggregate_batch
from shadowsettle.readers.reading import Batch, Reading
from shadowsettle.readers.tables.headings import Fit, fit_headings
from shadowsettle.readers.tables.sheets import Sheet
from shadowsettle.readers.tables.typed_rows import label, read_table
from shadowsettle.readers.values.local_time import interval_indexes, stamp

MINUTES = 30
PERIODS = {str(period): Column(type="number", fractional=True, optional=period > 48) for period in range(1, 51)}


def fit(sheet: Sheet, layout: NiAggregateLayout) -> Fit:
    """Matches the sheet's headings, counting the periods 1 to 50 only if most of the named headings are there.

    Otherwise a row of small numbers in any table could pass for these headings.
    """
    named = fit_headings(sheet, layout)
    if len(named.positions) > len(named.missing):
        return fit_headings(sheet, _with_periods(layout))
    return replace(named, missing=[*named.missing, "1 to 50"])


def read(sheet: Sheet, fit: Fit, layout: NiAggregateLayout, reading: Reading) -> Iterator[Batch]:
    table = _with_periods(layout)
    for chunk in read_table(sheet, fit, table, reading):
        rows = ((line, dict(zip(table.columns, values, strict=True))) for line, *values in chunk)
        yield aggregate_batch([_aggregate(sheet, fit, layout, line, row) for line, row in rows])
    if not reading.record_count:
        raise ReadError.at(sheet.source, fit.line, "has headings but no rows")


def _with_periods(layout: NiAggregateLayout) -> TableLayout:
    return TableLayout(columns=layout.columns | PERIODS)


def _aggregate(sheet: Sheet, fit: Fit, layout: NiAggregateLayout, line: int, row: dict[str, Any]) -> Aggregate:
    direction, meter_value, day = row["direction"], row["meter_value"] or "", row["settlement_date"]
    column = "direction"
    try:
        message_type = layout.message_types.get(direction, {}).get(meter_value)
        if message_type is None:
            other = label("meter_value", layout.columns["meter_value"])
            raise ValueError(f"{quoted(direction)} with the {other} {quoted(meter_value)} is no known kind of row")
        column = "market_timestamp"
        stamped_at = stamp(row[column])
        column = "settlement_date"
        count = len(interval_indexes(day, MINUTES))
    except ValueError as error:
        raise ReadError.at(sheet.source, line, str(error), label(column, layout.columns[column])) from None
    periods = list(PERIODS)
    for period in periods[:count]:
        if period not in fit.positions:
            raise ReadError.at(sheet.source, line, f"{day} has {count} half-hours, but there is no column {period}")
    for period in periods[count:]:
        if row[period]:
            raise ReadError.at(sheet.source, line, f"holds {row[period]}, but {day} has {count} half-hours", period)
    return Aggregate(
        line_number=line,
        message_number=0,
        message_type=message_type,
        market_timestamp=stamped_at,
        supplier_unit=row["supplier_unit"],
        settlement_date=day,
        run=row["run"],
        interval_minutes=MINUTES,
        interval_values=[row[period] for period in periods[:count]],
        load_profile=row.get("load_profile"),
        loss_factor_code=row.get("loss_factor_code"),
        tariff=row.get("tariff"),
        is_loss_adjusted=row["is_loss_adjusted"],
    )
