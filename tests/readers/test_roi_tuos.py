import io
from datetime import date
from decimal import Decimal

import pandas as pd
import pytest

from shadowsettle.layouts import load_layouts
from shadowsettle.readers.errors import ReadError

CHARGE = "CHARGES FOR ACCOUNT IN CHARGING INTERVAL"
# Each stored field: its column in the tables of 48 and of 55, counted from 1, and a cell.
FIELDS = {
    "invoice_number": (1, 1, "T1"),
    "invoice_category": (3, 3, "Rebill"),
    "invoice_date": (8, 8, date(2023, 11, 20)),
    "customer_code": (11, 13, "S1"),
    "account_id": (13, 15, "77"),
    "account_type": (14, 17, "DTS-D1"),
    "account_code": (15, 18, "A7"),
    "vmeter_id": (17, 20, "577"),
    "vmeter_name": (18, 24, "10000000001"),
    "period_start": (27, 33, date(2023, 10, 1)),
    "period_end": (28, 34, date(2023, 10, 31)),
    "detail_type": (30, 36, CHARGE),
    "detail_code": (31, 37, "NTC"),
    "detail_value": (33, 39, Decimal("110.36")),
    "detail_unit": (34, 40, "EUR"),
    "note": (45, 54, "CREDIT NOTE"),
    "vat_amount": (None, 42, Decimal("14.9")),
}
HEADINGS = {len(order): order for order in load_layouts()["roi_tuos"].orders}
widths = pytest.mark.parametrize("width", [48, 55])


def row(width, **changes):
    cells = [""] * width
    for name, (new, old, cell) in FIELDS.items():
        if column := new if width == 48 else old:
            cells[column - 1] = changes.get(name, cell)
    return cells


def stored(width, line, **changes):
    absent = {"vat_amount": None} if width == 48 else {}
    return {"line_number": line} | {name: field[2] for name, field in FIELDS.items()} | absent | changes


def text(*rows):
    return "".join(",".join(f"{c:%d-%b-%y}" if isinstance(c, date) else str(c) for c in cells) + "\n" for cells in rows)


@widths
@pytest.mark.parametrize("is_headed", [True, False])
def test_both_layouts_are_read_with_or_without_headings(read, width, is_headed):
    found = read(text(*[HEADINGS[width]] * is_headed, row(width)))
    assert (found.kind, found.count, found.notes) == ("roi_tuos", 1, [])
    assert found.tuos_rows == [stored(width, 1 + is_headed)]


@widths
def test_workbook_has_native_cells_and_loses_its_blank_last_columns(read, width):
    cells = row(width, note="", detail_value=110.36, vat_amount=14.9, vmeter_name=10000000001.0, account_id=77)
    book = io.BytesIO()
    pd.DataFrame([cells]).to_excel(book, header=False, index=False, startrow=2)
    assert read(book.getvalue()).tuos_rows == [stored(width, 3, note=None)]


@widths
def test_blank_last_cells_may_be_dropped_or_added(read, width):
    line = text(row(width, note="")).rstrip(",\n")
    for ending in ("\n", "," * 21 + "\n"):
        assert read("October\n" + line + ending).tuos_rows == [stored(width, 2, note=None)]


@pytest.mark.parametrize("name", ["detail_code", "detail_value", "vmeter_name", "period_start", "period_end"])
def test_only_a_charge_needs_its_fields(read, name):
    assert read(text(row(48), row(48, detail_type="RATES", **{name: ""}))).count == 2
    with pytest.raises(ReadError, match=r"line 2, .*: is blank, but the row is a charge"):
        read(text(row(48), row(48, **{name: ""})))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([row(48), row(48)[:40]], "line 2: has 40 cells for 48 columns: the file is cut short"),
        ([row(48), row(48)[1:], row(48)], "line 2: has 47 cells .* has slipped"),
        ([row(48), row(48, detail_value="1,110.36")], "line 2: has 49 cells"),
        ([row(48), row(55)], "line 2: has 55 cells"),
        ([row(48, period_end=date(2023, 9, 30))], "2023-09-30 is before"),
        ([row(48, detail_type="RATES")], "has no charges"),
        ([[name.replace("Vat_", "Tax_") for name in HEADINGS[55]], row(55)], "lacks vat_amount"),
    ],
)
def test_faults_are_refused(read, rows, message):
    with pytest.raises(ReadError, match=message):
        read(text(*rows))


@widths
def test_a_row_of_an_unknown_type_is_noted_unless_it_carries_an_amount(read, width):
    unknown, position = row(width, detail_type="ADJUSTMENTS"), HEADINGS[width].index("Inv_Det_Value_Charges")
    for amount in ("", "0.00"):
        unknown[position] = amount
        assert read(text(row(width), unknown)).notes == ['rows whose Inv Det Type is "ADJUSTMENTS"']
    unknown[position] = "0.01"
    with pytest.raises(ReadError, match=r'line 2, "Inv Det Type": "ADJUSTMENTS" is not a known type, .* "0.01"'):
        read(text(row(width), unknown))


def test_a_misspelt_charge_type_is_refused(read):
    with pytest.raises(ReadError, match=r"line 2, .* is not a known type, but is close to"):
        read(text(row(48), row(48, detail_type="CHARGE FOR ACCOUNT IN CHARGING PERIOD")))


def test_repeated_headings_are_no_unknown_type(read):
    found = read(text(*[HEADINGS[48], row(48)] * 2))
    assert (found.count, found.notes) == (2, [])
