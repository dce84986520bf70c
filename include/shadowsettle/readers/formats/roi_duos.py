"""Reads the ROI DUoS backing sheet: a header record, detail records and a footer."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from operator import itemgetter
from typing import Any

from shadowsettle.layouts.schema import DuosLayout
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.formats.billed_period import check_period
from shadowsettle.readers.formats.records import Records, fit_records, record_fields
from shadowsettle.readers.reading import Batch, Reading
from shadowsettle.readers.tables.headings import Fit
from shadowsettle.readers.tables.sheets import Sheet
from shadowsettle.readers.tables.typed_rows import label, number_style, typed_chunks

ROUNDING = Decimal("0.05")  # by which ten amounts, each rounded to the cent, can miss their total

fit = fit_records


def read(sheet: Sheet, fit: Fit, layout: DuosLayout, reading: Reading) -> Iterator[Batch]:
    records = Records(sheet, fit, layout, reading)
    numbers = number_style(sheet, records.details, layout.columns, fit.positions)
    header = record_fields(sheet, records.header, layout.header, numbers)
    columns = ("line_number", *(name for name in layout.columns if name != "record_type"))
    names, stored = ("line_number", *layout.columns), itemgetter(*columns)
    unbalanced: list[int] = []
    for chunk in typed_chunks(sheet, records.details(), layout.columns, fit.positions, numbers):
        rows = []
        for row in chunk:
            detail = dict(zip(names, row, strict=True))
            _check(sheet, detail, header["invoice_number"], layout)
            if not fit.headings and not _adds_up(detail, layout):
                unbalanced.append(detail["line_number"])
            rows.append(stored(detail))
        reading.record_count += len(rows)
        yield Batch("duos_records", columns, rows)
    if 2 * len(unbalanced) > reading.record_count:
        cause = f"the charges do not add up to the net amount in {len(unbalanced)} of {reading.record_count} records"
        remedy = "so the fields may be in another order; correct detail_orders in your own copy of roi_duos.yaml"
        raise ReadError.at(sheet.source, unbalanced[0], f"{cause}, {remedy}")
    yield _invoice(sheet, records, header, record_fields(sheet, records.footer, layout.footer, numbers))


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
    if layout.from_date_is_day_before and detail["period_start"] < date.max:
        detail["period_start"] += timedelta(days=1)
    check_period(sheet, detail, layout)
    for quantity, amount in layout.energy_amounts.items():
        if detail[quantity] and detail[amount] is None:
            raise fault(amount, f"is blank, but {detail[quantity]} kWh are billed")


def _adds_up(detail: dict[str, Any], layout: DuosLayout) -> bool:
    charges = sum(filter(None, map(detail.__getitem__, layout.net_is_sum_of)))
    return not layout.net_is_sum_of or bool(abs(charges - (detail["net_amount"] or 0)) <= ROUNDING)


def _invoice(sheet: Sheet, records: Records, header: dict[str, Any], footer: dict[str, Any]) -> Batch:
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
