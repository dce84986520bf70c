"""Reads any of the supplier's own tables. The layout says everything."""

from collections.abc import Iterator

from shadowsettle.layouts.schema import ReferenceLayout
from shadowsettle.readers.headings import Fit, fit_headings
from shadowsettle.readers.reading import Batch, Reading
from shadowsettle.readers.sheets import Sheet
from shadowsettle.readers.typed_rows import read_table

fit = fit_headings


def read(sheet: Sheet, fit: Fit, layout: ReferenceLayout, reading: Reading) -> Iterator[Batch]:
    for chunk in read_table(sheet, fit, layout, reading):
        yield Batch(layout.table, ("line_number", *layout.columns), chunk)
