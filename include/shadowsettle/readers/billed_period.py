"""Checks the dates of a line on a backing sheet."""

from typing import Any

from shadowsettle.layouts.schema import TableLayout
from shadowsettle.readers.errors import ReadError
from shadowsettle.readers.local_time import check_year
from shadowsettle.readers.sheets import Sheet
from shadowsettle.readers.typed_rows import label


def check_period(sheet: Sheet, row: dict[str, Any], layout: TableLayout) -> None:
    for name in ("period_start", "period_end"):
        try:
            check_year(row[name])
            if row[name] < row["period_start"]:
                raise ValueError(
                    f"{row[name]} is before the first day billed, {row['period_start']} (dates are day first)"
                )
        except ValueError as error:
            raise ReadError.at(
                sheet.source, row["line_number"], str(error), label(name, layout.columns[name])
            ) from None
