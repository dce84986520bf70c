"""Checks the dates of a line on a backing sheet, or of an invoice in a table."""

from typing import Any

from shadowsettle import _limits
from shadowsettle.layouts.schema import TableLayout
from shadowsettle.readers.errors import ReadError
from shadowsettle.readers.tables.sheets import Sheet
from shadowsettle.readers.tables.typed_rows import label


def check_period(sheet: Sheet, row: dict[str, Any], layout: TableLayout) -> None:
    _check_limits(sheet, row, layout)
    if row["period_end"] < row["period_start"]:
        cause = f"{row['period_end']} is before the first day billed, {row['period_start']} (dates are day first)"
        raise ReadError.at(sheet.source, row["line_number"], cause, label("period_end", layout.columns["period_end"]))


def _check_limits(sheet: Sheet, row: dict[str, Any], layout: TableLayout) -> None:
    """Checks that a period's dates and length are within the limits. Either date may be blank."""
    for name in ("period_start", "period_end"):
        try:
            if row[name]:
                _limits.day(row[name])
                if name == "period_end" and row["period_start"]:
                    _limits.period(row["period_start"], row[name])
        except ValueError as error:
            raise ReadError.at(
                sheet.source, row["line_number"], str(error), label(name, layout.columns[name])
            ) from None
