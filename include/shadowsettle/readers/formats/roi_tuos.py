"""Reads EirGrid's TUoS table, by its heading row or else by its width."""

from collections.abc import Iterator
from dataclasses import replace
from difflib import SequenceMatcher
from functools import partial
from typing import Any

from shadowsettle.layouts.schema import TuosLayout, plain_name
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.formats.billed_period import check_period
from shadowsettle.readers.reading import Batch, Reading
from shadowsettle.readers.tables.headings import Fit, fit_headings, fit_row
from shadowsettle.readers.tables.sheets import Row, Sheet, filled_width
from shadowsettle.readers.tables.typed_rows import label, read_table

NEAR_MATCH = 0.75  # the share of letters that a misspelt type has in common with the charge type


def fit(sheet: Sheet, layout: TuosLayout) -> Fit:
    by_headings = fit_headings(sheet, layout)
    if len(by_headings.positions) > len(layout.columns) // 3:
        known = {plain_name(heading) for order in layout.orders for heading in order}
        by_headings.extra = [heading for heading in by_headings.extra if plain_name(heading) not in known]
        for order in layout.orders:  # an optional column under a wrong heading must not pass for an absent one
            if by_headings.extra and len(order) == filled_width(by_headings.headings):
                expected = fit_row((0, order), layout).positions
                by_headings.missing = [name for name in expected if name not in by_headings.positions]
        return by_headings
    if order := _order_of(sheet, layout):
        first_line = next(line for line, cells in sheet.top if filled_width(cells) >= len(layout.columns))
        return Fit(first_line, fit_row((first_line, order), layout).positions, [])
    return by_headings


def _order_of(sheet: Sheet, layout: TuosLayout) -> list[str]:
    """Gives the layout's column order that fits a table without headings, or an empty list.

    Spreadsheets drop and add blank columns at the end, so the width can mislead. An order fits if a known Inv Det Type
    is in the column where that order expects it.
    """
    types = {plain_name(code) for code in layout.columns["detail_type"].codes}
    for order in sorted(layout.orders, key=len):
        position = fit_row((0, order), layout).positions["detail_type"]
        for _, cells in sheet.top:
            if max(position, len(layout.columns)) < filled_width(cells) and plain_name(cells[position]) in types:
                return order
    return []


def read(sheet: Sheet, fit: Fit, layout: TuosLayout, reading: Reading) -> Iterator[Batch]:
    is_headed = bool(fit.headings)
    fit = replace(fit, headings=fit.headings or _order_of(sheet, layout))
    table = replace(sheet, rows=partial(_whole_rows, sheet, fit, layout, is_headed, reading))
    columns = ("line_number", *layout.columns)
    has_charges = False
    for chunk in read_table(table, fit, layout, reading):
        for values in chunk:
            row = dict(zip(columns, values, strict=True))
            if row["detail_type"] == layout.charge_type:
                _check_charge(sheet, row, layout)
                has_charges = True
        yield Batch("tuos_rows", columns, chunk)
    if not has_charges:
        cause = f"has no charges: no row is of the type {quoted(layout.charge_type)}"
        raise ReadError.at(sheet.source, None, cause)


def _whole_rows(sheet: Sheet, fit: Fit, layout: TuosLayout, is_headed: bool, reading: Reading) -> Iterator[Row]:
    """The table with a heading row, and with the blank cells that a spreadsheet left off the end of a row."""
    width, position = filled_width(fit.headings), fit.positions["detail_type"]
    types = {plain_name(code): code for code in layout.columns["detail_type"].codes}
    line, length, least_before = 0, 0, 0
    for line, cells in sheet.rows():
        if line == fit.line and not is_headed:
            yield line, fit.headings
        elif line <= fit.line:
            yield line, cells
            continue
        length, least_before = len(cells), min(length, least_before or length)
        padded = cells + [""] * (width - len(cells))
        if known := types.get(plain_name(padded[position])):
            padded[position] = known
        elif len(cells) != width and layout.charge_type in map(str.upper, cells):
            cause = f"has {len(cells)} cells for {width} columns, and its {quoted(layout.charge_type)} has slipped"
            raise ReadError.at(sheet.source, line, cause)
        elif padded[:width] != fit.headings[:width]:
            _check_unknown_type(sheet, (line, padded), fit, layout, reading)
        yield line, padded
    # The table has no footer, so a last row that is shorter than any other is the only sign of a broken transfer.
    least = least_before or (width if sheet.ends_mid_line else 0)
    if 0 < length < min(least, max(fit.positions.values()) + 2, width):
        raise ReadError.at(sheet.source, line, f"has {length} cells for {width} columns: the file is cut short")


def _check_unknown_type(sheet: Sheet, row: Row, fit: Fit, layout: TuosLayout, reading: Reading) -> None:
    """Checks a row whose Inv Det Type is unknown, and refuses the file if the row may be a charge.

    Such a row does not become a line of the invoice, so a charge in it would be lost.
    """
    line, cells = row
    sent, heading = cells[fit.positions["detail_type"]].strip(), label("detail_type", layout.columns["detail_type"])
    amount = dict(zip(map(plain_name, fit.headings), cells, strict=False)).get(plain_name(layout.amount_heading), "")
    if any(digit in amount for digit in "123456789"):
        doubt = f"the row has {quoted(amount)} in {layout.amount_heading}"
    elif not cells[fit.positions["detail_value"]].strip():
        return
    elif SequenceMatcher(None, plain_name(sent), plain_name(layout.charge_type)).ratio() >= NEAR_MATCH:
        doubt = f"is close to {quoted(layout.charge_type)}"
    else:
        reading.note(f"rows whose {heading} is {quoted(sent)}")
        return
    advice = "Correct it or, if the row is no charge, add the type to the codes in your own copy of roi_tuos.yaml"
    raise ReadError.at(sheet.source, line, f"{quoted(sent)} is not a known type, but {doubt}. {advice}", heading)


def _check_charge(sheet: Sheet, row: dict[str, Any], layout: TuosLayout) -> None:
    for name in layout.charge_needs:
        if row[name] is None:
            cause = "is blank, but the row is a charge"
            raise ReadError.at(sheet.source, row["line_number"], cause, label(name, layout.columns[name]))
    check_period(sheet, row, layout)
