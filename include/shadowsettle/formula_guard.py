"""Keeps text in a CSV file from becoming a formula in a spreadsheet, by putting an apostrophe before it."""

import re

# Python and PostgreSQL read this alike. Text that is just a signed number is no formula.
FORMULA = r"^(?![-+][0-9]+(\.[0-9]+)?$)[ \t\r\n]*[-=+@]"


def guarded(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and re.match(FORMULA, cell) else cell
