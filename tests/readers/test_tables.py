import gzip
import io
import zipfile
from datetime import date
from decimal import Decimal

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from shadowsettle.layouts import LayoutError
from shadowsettle.readers.containers import unpack
from shadowsettle.readers.errors import ReadError

HEADINGS = "scheme,tariff,charge,timeslot,rate,per,valid_from,valid_to\n"
RATES = HEADINGS + "ROI_DUOS,DG6,énergie,00D,1204.5,kWh,2023-10-02,\n"


def with_rates(*cells, delimiter=","):
    rows = "".join(f'S,T,c,,"{cell}",kWh,2023-10-02,\n'.replace(",", delimiter) for cell in ["{}"] * len(cells))
    return HEADINGS.replace(",", delimiter) + rows.format(*cells)


@pytest.mark.parametrize(
    "content",
    [
        RATES,
        RATES.encode("utf-8-sig"),
        RATES.encode("utf-16"),
        RATES.encode("cp1252"),
        RATES.replace("\n", "\r\n"),
        RATES.replace(",", "\t"),
        RATES.replace(",", " | "),
        RATES.replace(",", ";").replace("1204.5", "1.204,50 €"),
        RATES.replace("1204.5", '"€1,204.50"'),
        RATES.replace("2023-10-02", "02/10/2023"),
        RATES.replace("2023-10-02", "2-Oct-23"),
        RATES.replace("valid_from", "Valid From").replace("kWh", "KWH").replace("DG6", "dg6"),
        "Rates, 2023\n\n" + RATES + ",,,\n",
    ],
)
def test_table_reads_the_same_however_it_was_saved(read, content):
    (row,) = read(content).rates
    found = [row[name] for name in ("tariff", "charge", "rate", "per", "valid_from", "valid_to")]
    assert found == ["DG6", "énergie", Decimal("1204.5"), "kWh", date(2023, 10, 2), None]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (RATES.replace("1204.5", "12x"), 'in, line 2, "rate": "12x" is not a number'),
        ("\n\n" + RATES.replace("2023-10-02", ""), 'line 4, "valid_from": is blank'),
        (RATES.replace("2023-10-02", "10/29/2023"), "month before the day"),
        (RATES.replace("1204.5", "1,204.5"), "line 2: has 9 cells under 8 headings|is not a date"),
        (RATES[:-2], "line 2: has 7 cells"),
        (RATES.replace("per,", "unit,"), "nearest layout is rates, but the file lacks per"),
        (with_rates("1,204"), "could be 1.204 or 1204"),
        (with_rates("0.5", "0,5"), "line 3.*decimal point"),
        ("mprn,serial_number,metering,valid_from,valid_to\n1E+10,1,period,2020-01-01,\n", '"mprn".*lost digits'),
        ("", "is empty"),
    ],
)
def test_bad_table_names_its_line_and_cause(read, content, message):
    with pytest.raises(ReadError, match=message):
        read(content)


@pytest.mark.parametrize(("other", "expected"), [("0,5", "1.204"), ("0.5", "1204")])
def test_another_number_settles_the_decimal_mark(read, other, expected):
    assert read(with_rates("1,204", other, delimiter=";")).rates[0]["rate"] == Decimal(expected)


@settings(derandomize=True, deadline=None, max_examples=40, database=None)
@given(st.decimals(-(10**8), 10**8, places=2), st.sampled_from([",.", ".,", " ,"]))
def test_grouped_number_keeps_its_value(read, value, marks):
    text = f"{value:,f}".translate(str.maketrans(",.", marks))
    assert read(with_rates(text)).rates[0]["rate"] == value


def test_unknown_code_and_blank_cell_are_left_for_the_gate(read):
    (row,) = read(RATES.replace("kWh", "Therm").replace("1204.5", "")).rates
    assert (row["per"], row["rate"]) == ("Therm", None)


def test_workbook_may_hold_several_tables(read):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "dd/mm/yyyy"}) as book:
        book.add_worksheet("Notes").write(0, 0, "Checked in May")
        rates, meters = book.add_worksheet(), book.add_worksheet()
        rates.write_row(2, 0, HEADINGS.strip().split(","))
        rates.write_row(3, 0, ["S", "T", "c", "", 0.00005, "kWh", date(2023, 10, 2)])
        meters.write_row(0, 0, ["MPRN", "Serial Number", "Metering", "Valid From", "Valid To"])
        meters.write_row(1, 0, [10000000001, "007", "Period", date(2020, 1, 1)])
    found = read(content.getvalue())
    assert (found.kind, found.count) == ("rates, meters", 2)
    assert (found.rates[0]["line_number"], found.rates[0]["rate"]) == (4, Decimal("0.00005"))
    assert [found.meters[0][name] for name in ("mprn", "serial_number", "metering")] == ["10000000001", "007", "period"]
    assert "Notes" in found.notes[0]


def test_override_adds_a_heading(read, override):
    layouts = override("rates", "rate: {type: number}", "rate: {type: number, headings: [Price]}")
    assert read(RATES.replace("rate,", "price,"), layouts).rates[0]["rate"] == Decimal("1204.5")


def test_wrong_override_names_its_file_and_key(override):
    with pytest.raises(LayoutError, match=r"rates\.yaml: columns\.rate\.type"):
        override("rates", "rate: {type: number}", "rate: {type: money}")


def test_zip_gives_its_files_in_name_order(tmp_path):
    with zipfile.ZipFile(tmp_path / "in", "w") as archive:
        for name in ("x/b.csv", "__MACOSX/._a.csv", "a.csv"):
            archive.writestr(name, name)
    found = [(name, stream.read()) for name, stream in unpack(tmp_path / "in", "in.zip")]
    assert found == [("a.csv", b"a.csv"), ("b.csv", b"x/b.csv")]


def test_cut_gzip_is_refused(tmp_path):
    (tmp_path / "in").write_bytes(gzip.compress(RATES.encode())[:-10])
    with pytest.raises(ReadError, match=r"in\.gz: cannot be unpacked"):
        [stream.read() for _, stream in unpack(tmp_path / "in", "in.gz")]


def test_error_cell_is_not_blank(read):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row("B2", ["recipient_id", "participant", "jurisdiction", "valid_to"])
        sheet.write_row("B3", ["S1", "P", "ROI"])
        sheet.write_formula("E3", "=NA()", None, "#N/A")
    with pytest.raises(ReadError, match='line 3, "valid_to": "#N/A" is a spreadsheet\'s error'):
        read(content.getvalue())
