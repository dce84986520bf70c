"""Reads the ROI DUoS backing sheet: a header record, detail records and a footer."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import zip_longest
from typing import Any

from shadowsettle.layouts.schema import Column, DuosLayout
from shadowsettle.readers.cells import cell_parser
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.headings import Fit, aligned, check_headings, fit_headings
from shadowsettle.readers.local_time import check_year, stamp
from shadowsettle.readers.numbers import NumberStyle
from shadowsettle.readers.reading import Batch, Reading
from shadowsettle.readers.sheets import Row, Sheet, filled_width
from shadowsettle.readers.typed_rows import label, number_style, typed_chunks


def fit(sheet: Sheet, layout: DuosLayout) -> Fit:
    by_headings = fit_headings(sheet, layout)
    header = _find_header(sheet, layout)
    if len(by_headings.positions) > len(layout.columns) // 3 or header is None:
        if header is None:
            by_headings.missing.append(f"a header record ({layout.record_types.header}, {', '.join(layout.header)})")
        return by_headings
    return Fit(header[0], {name: position for position, name in enumerate(layout.columns)}, [])


def _find_header(sheet: Sheet, layout: DuosLayout) -> Row | None:
    """The first header record, provided that headings, a detail or the footer come next."""
    types = layout.record_types
    top = [row for row in sheet.top if not _is_title(row[1])]
    for (line, cells), (_, following) in zip_longest(top, top[1:], fillvalue=(0, [types.footer])):
        if cells[0].strip() == types.header and filled_width(cells) >= len(layout.header):
            is_wide = filled_width(following) > len(layout.columns) // 2
            return (line, cells) if is_wide or following[0].strip() in {types.detail, types.footer} else None
        if cells[0].strip().isdigit():
            break
    return None


def _is_title(cells: list[str]) -> bool:
    return filled_width(cells) == 1 and cells[0].strip()[0].isalpha()


def read(sheet: Sheet, fit: Fit, layout: DuosLayout, reading: Reading) -> Iterator[Batch]:
    records = _Records(sheet, fit, layout, reading)
    numbers = number_style(sheet, records.details, layout.columns, fit.positions)
    header = _fields(sheet, records.header, layout.header, numbers)
    columns = ("line_number", *(name for name in layout.columns if name != "record_type"))
    for chunk in typed_chunks(sheet, records.details(), layout.columns, fit.positions, numbers):
        details = [dict(zip(("line_number", *layout.columns), row, strict=True)) for row in chunk]
        for detail in details:
            _check(sheet, detail, header["invoice_number"], layout)
        reading.record_count += len(details)
        yield Batch("duos_records", columns, [tuple(map(detail.get, columns)) for detail in details])
    yield _invoice(sheet, records, header, _fields(sheet, records.footer, layout.footer, numbers))


class _Records:
    """Sorts a sheet's rows into its header, details and footer."""

    footer: Row  # known once the details have been read

    def __init__(self, sheet: Sheet, fit: Fit, layout: DuosLayout, reading: Reading) -> None:
        self._sheet, self._fit, self._layout, self._reading = sheet, fit, layout, reading
        self.header = _find_header(sheet, layout) or sheet.top[0]
        self._orders = {
            len(order): [order.index(name) if name in order else None for name in layout.columns]
            for order in sorted(layout.detail_orders, key=len)
        }
        check_headings(sheet, fit, reading)
        absent = [name for name in layout.columns if name not in fit.positions and name != "record_type"]
        if absent and fit.extra:
            cause = f"the column {quoted(fit.extra[0])} is not known, and may be one of {', '.join(absent)}"
            raise ReadError.at(sheet.source, fit.line, f"{cause}; remove it, or add it to your copy of roi_duos.yaml")

    def details(self) -> Iterator[Row]:
        if self._fit.headings:
            return aligned(self._sheet, self._fit, self._body())
        return map(self._in_column_order, self._body())

    def _body(self) -> Iterator[Row]:
        source, types = self._sheet.source, self._layout.record_types
        first_line = min(self.header[0], self._fit.line)
        rows = self._sheet.rows()
        line, has_details = first_line, False
        for line, cells in rows:
            if line < first_line:
                self._reading.note(f"line {line}, above the header: {quoted(' '.join(cells).strip())}")
            elif cells[0].strip() == types.footer and filled_width(cells) < len(self._layout.columns) // 2:
                self.footer = line, cells
                if after := next(rows, None):
                    raise ReadError.at(source, after[0], "comes after the footer; a file holds one invoice")
                return
            elif not has_details and _is_title(cells):
                self._reading.note(f"line {line}, above the details: {quoted(cells[0].strip())}")
            elif line not in (self.header[0], self._fit.line):
                has_details = True
                yield line, cells
        raise ReadError.at(source, line, f"the file ends without its footer (record {types.footer}): it is cut short")

    def _in_column_order(self, row: Row) -> Row:
        line, cells = row
        filled = filled_width(cells)
        for width, positions in self._orders.items():
            if filled <= width <= len(cells):
                return line, ["" if position is None else cells[position] for position in positions]
        cause = f"has {filled} fields, but a detail record has {' or '.join(map(str, self._orders))}"
        raise ReadError.at(self._sheet.source, line, f"{cause}: it is cut short, or in another layout")


def _fields(sheet: Sheet, row: Row, columns: dict[str, Column], numbers: NumberStyle) -> dict[str, Any]:
    line, cells = row[0], row[1][1:]
    if filled_width(cells) > len(columns):
        raise ReadError.at(sheet.source, line, f"has more fields than its record type and {', '.join(columns)}")
    fields = {}
    for (name, column), cell in zip(columns.items(), cells + [""] * len(columns), strict=False):
        try:
            value = cell_parser(column, numbers)(cell)
            fields[name] = stamp(value) if value and column.type == "timestamp" else value
        except ValueError as error:
            raise ReadError.at(sheet.source, line, str(error), label(name, column)) from None
    return fields


def _check(sheet: Sheet, detail: dict[str, Any], invoice_number: str, layout: DuosLayout) -> None:
    """Refuses a record that cannot be priced, and moves its from date to the first day billed."""

    def fault(name: str, cause: str) -> ReadError:
        return ReadError.at(sheet.source, detail["line_number"], cause, label(name, layout.columns[name]))

    if detail.get("record_type") not in (None, layout.record_types.detail):
        raise fault("record_type", f"{quoted(detail['record_type'])} is not that of a detail record")
    if detail["invoice_number"] != invoice_number:
        raise fault("invoice_number", f"{quoted(detail['invoice_number'])} is not the header's {invoice_number}")
    types = layout.columns["invoice_type"].codes
    if detail["invoice_type"] not in types:
        raise fault("invoice_type", f"{quoted(detail['invoice_type'])} is not one of {', '.join(types)}")
    for name in ("period_start", "period_end"):
        try:
            check_year(detail[name])
        except ValueError as error:
            raise fault(name, str(error)) from None
    if layout.from_date_is_day_before:
        detail["period_start"] += timedelta(days=1)
    if detail["period_end"] < detail["period_start"]:
        raise fault("period_end", f"{detail['period_end']} is before the first day billed, {detail['period_start']}")
    for quantity, amount in layout.energy_amounts.items():
        if detail[quantity] and detail[amount] is None:
            raise fault(amount, f"is blank, but {detail[quantity]} kWh are billed")


def _invoice(sheet: Sheet, records: _Records, header: dict[str, Any], footer: dict[str, Any]) -> Batch:
    totals = [
        (fields["control_total"], row[0])
        for fields, row in ((header, records.header), (footer, records.footer))
        if fields.get("control_total") is not None
    ]
    total, total_line = totals[0] if totals else (None, None)
    if totals and totals[-1][0] != total:
        cause = f"the footer's control total is {totals[-1][0]}, but the header's is {total}"
        raise ReadError.at(sheet.source, records.footer[0], cause)
    return Batch.of_one(
        "duos_invoices",
        line_number=records.header[0],
        **{name: header[name] for name in ("invoice_number", "sender", "recipient_id", "issued_at")},
        control_total=total,
        control_total_line_number=total_line,
        stated_record_count=footer["record_count"],
        footer_line_number=records.footer[0],
    )
