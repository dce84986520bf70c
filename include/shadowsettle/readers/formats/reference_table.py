"""Reads any of the supplier's own tables. The layout says everything."""

from collections.abc import Iterator

from shadowsettle.layouts.schema import ReferenceLayout, plain_name
from shadowsettle.readers.errors import ReadError
from shadowsettle.readers.formats.billed_period import _check_limits
from shadowsettle.readers.reading import Batch, Reading
from shadowsettle.readers.tables.headings import Fit, fit_headings
from shadowsettle.readers.tables.sheets import Sheet
from shadowsettle.readers.tables.typed_rows import label, read_table

_INVOICE_TABLES = ("entered_invoices", "sem_invoices")


def fit(sheet: Sheet, layout: ReferenceLayout) -> Fit:
    found = fit_headings(sheet, layout)
    unused = set(map(plain_name, layout.unused_headings))
    found.extra = [heading for heading in found.extra if plain_name(heading) not in unused]
    if found.extra and not layout.allows_other_columns:
        return Fit(found.line, {}, list(layout.columns))
    return found


def read(sheet: Sheet, fit: Fit, layout: ReferenceLayout, reading: Reading) -> Iterator[Batch]:
    columns = ("line_number", *layout.columns)
    for chunk in read_table(sheet, fit, layout, reading):
        if layout.table in _INVOICE_TABLES and {"period_start", "period_end"} <= layout.columns.keys():
            for row in chunk:
                if not (invoice := dict(zip(columns, row, strict=True))).get("withdrawn"):
                    _check_limits(sheet, invoice, layout)
        if layout.figure:
            figure, withdrawn = columns.index(layout.figure), columns.index("withdrawn")
            for row in chunk:
                if row[figure] is None and not row[withdrawn]:
                    name = label(layout.figure, layout.columns[layout.figure])
                    raise ReadError.at(sheet.source, row[0], "is blank, and the row is not withdrawn", name)
        yield Batch(layout.table, columns, chunk)
