"""Reads the Northern use-of-system backing sheet: a header record, detail records and a footer."""

from collections.abc import Iterator

from shadowsettle.layouts.schema import NiUosLayout
from shadowsettle.readers.formats.billed_period import check_period
from shadowsettle.readers.formats.records import Records, fit_records, record_fields
from shadowsettle.readers.reading import Batch, Reading
from shadowsettle.readers.tables.headings import Fit
from shadowsettle.readers.tables.sheets import Sheet
from shadowsettle.readers.tables.typed_rows import number_style, typed_chunks

fit = fit_records


def read(sheet: Sheet, fit: Fit, layout: NiUosLayout, reading: Reading) -> Iterator[Batch]:
    records = Records(sheet, fit, layout, reading)
    numbers = number_style(sheet, records.details, layout.columns, fit.positions)
    header = record_fields(sheet, records.header, layout.header, numbers)
    columns = ("line_number", *layout.columns)
    for chunk in typed_chunks(sheet, records.details(), layout.columns, fit.positions, numbers):
        for row in chunk:
            check_period(sheet, dict(zip(columns, row, strict=True)), layout)
        reading.record_count += len(chunk)
        yield Batch("ni_records", columns, chunk)
    yield Batch.of_one(
        "ni_invoices",
        line_number=records.header[0],
        **header,
        stated_record_count=record_fields(sheet, records.footer, layout.footer, numbers)["record_count"],
        footer_line_number=records.footer[0],
    )
