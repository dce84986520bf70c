"""Empty reference tables, for a user to fill in. They have no example row, which could be loaded as a real one."""

import csv
from pathlib import Path

from shadowsettle.layouts import Layouts
from shadowsettle.layouts.schema import ReferenceLayout

# The tables that every Irish network bill needs, and what each holds.
FIRST_TABLES = {
    "recipients": "the ids that your bills and messages are addressed to",
    "supplier_units": "your units in the wholesale market",
    "meter_points": "each MPRN, with its tariff and the days that you supply it",
    "meters": "the meters at each MPRN",
    "rates": "the network's prices, and VAT",
}
# Those of them that ESB Networks' messages can fill instead.
PORTFOLIO_TABLES = ("meter_points", "meters")


def write_templates(layouts: Layouts, folder: Path) -> tuple[int, int]:
    """Writes an empty CSV for each reference table. Gives how many were written, and how many were already there."""
    tables = {name: layout for name, layout in layouts.items() if isinstance(layout, ReferenceLayout)}
    folder.mkdir(parents=True, exist_ok=True)
    kept = 0
    for name, layout in tables.items():
        try:
            # Without a byte-order mark, Excel takes a heading with an accent for Windows-1252.
            headings = _headings(layout)
            encoding = "utf-8" if all(map(str.isascii, headings)) else "utf-8-sig"
            with (folder / f"{name}.csv").open("x", encoding=encoding, newline="") as file:
                csv.writer(file, lineterminator="\n").writerow(headings)
        except FileExistsError:
            kept += 1
    return len(tables) - kept, kept


def _headings(layout: ReferenceLayout) -> list[str]:
    """Gives a template's headings. An optional `withdrawn` is left out, since only a correction needs it."""
    return [
        column.headings[0] if column.headings else name
        for name, column in layout.columns.items()
        if not (name == "withdrawn" and column.optional)
    ]
