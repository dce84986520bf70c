"""Every table and backing sheet reads the same however it was saved, or the message names the cell and the cause."""

import csv
import io
import struct
import zipfile
from datetime import UTC, date, datetime, time
from decimal import Decimal
from functools import partial

import pytest
import xlsxwriter
import xlwt

from shadowsettle.layouts import load_layouts
from shadowsettle.layouts.schema import ReferenceLayout, TableLayout
from shadowsettle.readers.containers import unpack
from shadowsettle.readers.errors import ReadError
from shadowsettle.readers.tables.error_cells import error_cells
from shadowsettle.readers.values.dates import parse_date, parse_timestamp

LAYOUTS = load_layouts()
DAY, AMOUNT, MPRN = date(2023, 11, 3), Decimal("1204.25"), 10000000001
CELLS = {
    "text": "Dún Laoghaire, No. 1", "identifier": "A1", "upper": "ROI", "lower": "initial", "list": "50 52",
    "number": AMOUNT, "integer": 7, "ratio": "1/3", "range": "11-2", "date": DAY, "time": time(8),
    "half_hour": "2023-11-03T00:30:00Z", "boolean": "no",
}  # fmt: skip


def reference_table(layout):
    cells = [column.codes[0] if column.codes else CELLS[column.type] for column in layout.columns.values()]
    return [[(column.headings or [name])[0] for name, column in layout.columns.items()], cells]


def tuos():
    headings = LAYOUTS["roi_tuos"].orders[0]
    cells = {
        "Inv Number": "T1", "Inv Date": DAY, "Customer Code": "S1", "Vmeter Name": MPRN, "Inv Det Start Date": DAY,
        "Inv Det End Date": DAY, "Inv Det Type": LAYOUTS["roi_tuos"].charge_type, "Inv Det Code": "NTC",
        "Inv Det Value": AMOUNT,
    }  # fmt: skip
    return [headings, [cells.get(heading, "") for heading in headings]]


def headings_of(kind):
    return [column.headings[0] for column in LAYOUTS[kind].columns.values()]


MOMENT = datetime.combine(DAY, time(9, 30))
ENDS = [f"{end // 60:02}:{end % 60:02}" for end in range(30, 1441, 30)]
SAMPLES = {name: reference_table(layout) for name, layout in LAYOUTS.items() if isinstance(layout, ReferenceLayout)} | {
    "hdf": [headings_of("hdf"), [MPRN, "007", Decimal("1.204"), "Active Import Interval (kW)", MOMENT]],
    "load_profiles": [["Date", *ENDS], [DAY, *(Decimal(end) / 10000 for end in range(1, 49))]],
    "ni_aggregates": [
        [*headings_of("ni_aggregates"), *map(str, range(1, 49))],
        ["SU_5", DAY, "D+4", MOMENT, "I", "H", "Y", "LV", "T011", "01", *[Decimal("54.106")] * 48],
    ],
    "ni_uos": [
        ["H", "N1", "SONI", "N9", MOMENT, DAY, *[AMOUNT] * 8],
        ["CONS", MPRN, "007", DAY, DAY, "KWH", "24H", "", "", "", "", AMOUNT, "", "T011", AMOUNT, -AMOUNT, "", ""],
        ["F", 1],
    ],
    "roi_duos": [
        [1, 77, "DSO", "S1", MOMENT, AMOUNT],
        [2, 77, 1, MPRN, "", "1S", "DG6", DAY, DAY, AMOUNT, -AMOUNT, *[""] * 11, -AMOUNT, AMOUNT],
        [3, 1],
    ],
    "roi_tuos": tuos(),
    "roi_tuos without headings": tuos()[1:],
}


def saved(rows, *, encoding="utf-8", day="%Y-%m-%d", number=str, each=str, **dialect):
    def spelt(cell):
        if isinstance(cell, datetime):
            return f"{cell:{day.removesuffix(' 00:00:00')} %H:%M}"
        if isinstance(cell, date):
            return f"{cell:{day}}"
        return number(cell) if isinstance(cell, Decimal) else str(cell)

    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n"} | dialect).writerows([each(spelt(c)) for c in row] for row in rows)
    return text.getvalue().encode(encoding)


def as_xlsx(rows):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "dd/mm/yyyy hh:mm", "in_memory": True}) as book:
        sheet = book.add_worksheet()
        for line, cells in enumerate(rows):
            sheet.write_row(line, 0, cells)
    return content.getvalue()


def as_xls(rows):
    content, book = io.BytesIO(), xlwt.Workbook()
    sheet, dated = book.add_sheet("Sheet1"), xlwt.easyxf(num_format_str="dd/mm/yyyy hh:mm")
    for line, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell == "#N/A":
                sheet.row(line).set_cell_error(column, 42)
            else:
                sheet.write(line, column, cell, dated if isinstance(cell, date | time) else xlwt.Style.default_style)
    book.save(content)
    return content.getvalue()


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def continental(number, spec="f"):
    return format(number, spec).translate(str.maketrans(",.", ".,"))


DAYS = ["%d/%m/%Y", "%d.%m.%Y", "3-%b-%y", "3 %B %Y", "%A, 3rd %B %Y", "%Y%m%d", "%d-%m-%Y 00:00:00"]
VARIANTS = {
    **{name: partial(saved, encoding=name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    **{day: partial(saved, day=day) for day in DAYS},
    "semicolons": partial(saved, delimiter=";"),
    "decimal commas": partial(saved, delimiter=";", number=continental),
    "thousands points": partial(saved, delimiter=";", number=lambda number: continental(number, ",f") + "\xa0€"),
    "currency": partial(saved, number=lambda number: f"£{number:,f}" if number > 0 else f"(£{-number:,f})"),
    "exponents": partial(saved, number=lambda number: f"{number:E}"),
    "tabs": partial(saved, delimiter="\t"),
    "crlf": partial(saved, lineterminator="\r\n"),
    "quoted": partial(saved, quoting=csv.QUOTE_ALL),
    "padded": partial(saved, each=lambda cell: f"  {cell}\xa0"),
    "upper case": partial(saved, each=str.upper),
    "lower case": partial(saved, each=str.lower),
    "blank rows": lambda rows: saved([each for row in rows for each in ([], row, [""] * len(row))]),
    "title": lambda rows: saved([["Exported for November"], [], *rows]),
    "xlsx": as_xlsx,
    "xlsx with a title": lambda rows: as_xlsx([["Exported for November"], [], *rows]),
    "xls": as_xls,
    "zip": lambda rows: zipped(member=saved(rows)),
    "zipped xlsx": lambda rows: zipped(member=as_xlsx(rows)),
}


def rows_of(reading, fold=str):
    """Without line numbers. `fold` is applied to text."""
    return {
        table: [{k: fold(v) if isinstance(v, str) else v for k, v in row.items() if "line_n" not in k} for row in rows]
        for table, rows in vars(reading).items()
        if table not in ("kind", "count", "notes")
    }


def test_every_table_has_a_sample():
    assert {name for name, layout in LAYOUTS.items() if isinstance(layout, TableLayout)} <= set(SAMPLES)


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_table_reads_as_its_plain_file(read, tmp_path, variant):
    fold = str.upper if variant.endswith("case") else str  # names and invoice numbers keep the case they came in
    for name, rows in SAMPLES.items():
        (tmp_path / "in").write_bytes(VARIANTS[variant](rows))
        (content,) = [stream.read() for _, stream in unpack(tmp_path / "in", "in")]
        plain, found = read(saved(rows), name="LP1"), read(content, name=f"LP1 {name}")
        assert (found.kind, found.count) == (name.split()[0], 1)
        assert rows_of(found, fold) == rows_of(plain, fold), name


@pytest.mark.parametrize(
    "text",
    [
        *("3-Nov-23", "03.11.2023", "3. 11. 2023", "3rd of November, 2023", "Fri. 3 Nov. 2023", "03NOV23", "03112023"),
        *("20231103.0", "20,231,103", "2023/11/3", "2023-W44-5", "2023-307", "2023-11-03Z", "November 3, 2023"),
        *("03/11/2023 0:00", "03-NOV-23 12.00.00.000000 AM", "03NOV2023:00:00:00", "2023-11-03T00:00:00.000+00:00"),
    ],
)
def test_spellings_of_a_date(text):
    assert parse_date(text) == DAY


@pytest.mark.parametrize("text", ["20231103210000.0", "3 Nov 2023 at 9 p.m.", "03/11/2023 21.00 GMT"])
def test_spellings_of_a_time(text):
    assert parse_timestamp(text).replace(tzinfo=UTC) == datetime(2023, 11, 3, 21, tzinfo=UTC)


METERS = ["mprn", "serial_number", "metering", "valid_from", "valid_to", "remark"]
FACTORS = ["jurisdiction", "loss_factor_code", "timeslot", "factor", "valid_from", "valid_to"]


def meter(mprn=MPRN, serial_number="7", start=DAY, end="", remark=""):
    return [METERS, [mprn, serial_number, "period", start, end, remark]]


def factors(*values):
    return [FACTORS, *(["ROI", "LV", "", value, DAY, ""] for value in values)]


def calendar(*days):
    return saved([["settlement_date", "run", "published_on"], *([day, "M+4", DAY] for day in days)])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (saved(meter("1.00000E+10")), 'line 2, "mprn": .* has lost digits'),
        (as_xlsx(meter(serial_number=123456789012345678)), 'line 2, "serial_number": .* has lost digits'),
        (saved(factors("1.08E+00")), 'line 2, "factor": .* may have lost digits'),
        (saved(factors("1.2E+03")), 'line 2, "factor": .* may have lost digits'),
        (saved(factors("1,204", "980"), delimiter=";"), 'line 2, "factor": .* could be 1.204 or 1204'),
        (saved(meter(start="45233")), 'line 2, "valid_from": .* count of days'),
        (saved(meter(start="Fri 11/03/2023")), 'line 2, "valid_from": .* wrong weekday'),
        (saved(meter(start="11/03/2023", end="11/30/2023")), 'line 2, "valid_to": .* month before the day'),
        (saved(meter(start="11/03/2023", remark="11/30/2023")), 'line 2: "11/30/2023" has the month before the day'),
        (saved(meter(start="11/03/2023", end="12/01/2023")), 'line 2, "valid_to": .* unless the dates are month first'),
        (calendar("11/03/2023", "11/04/2023"), 'line 3, "settlement_date": .* days apart if they are month first'),
        (as_xlsx(meter(start=date(2023, 3, 11), end="30/11/2023")), 'line 2, "valid_from": .* day and month swapped'),
        (saved(meter(remark="Москва"), encoding="cp1251"), "line 2: .* not all UTF-8, nor Windows-1252"),
        (saved(meter(remark="Dún")) + b"\xe9", "line 2: .* not all UTF-8, nor Windows-1252"),
        (as_xls(meter(end="#N/A")), 'line 2, "valid_to": "#N/A" is a spreadsheet\'s error'),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_ambiguous_or_damaged_value_is_named(read, content, message):
    with pytest.raises(ReadError, match=message):
        read(content)


def test_one_day_over_twelve_proves_the_order(read):
    assert read(calendar("11/03/2023", "11/04/2023", "13/04/2023")).count == 3


@pytest.mark.parametrize("cell", ["1.0000000001E+10", "10000000001.0", "\u200e\uff110000000001"])
def test_identifier_that_has_all_its_digits_is_restored(read, cell):
    assert read(saved(meter(cell))).meters[0]["mprn"] == "10000000001"


def test_supplier_unit_and_participant_are_codes(read):
    (row,) = read("supplier_unit,participant,jurisdiction\nsu_1,pt_1,roi\n").supplier_units
    assert (row["supplier_unit"], row["participant"]) == ("SU_1", "PT_1")


def test_invoice_number_loses_a_thousands_comma(read):
    header, detail, footer = SAMPLES["roi_duos"]
    rows = [[1, 882001, *header[2:]], [2, "882,001", *detail[2:]], footer]
    assert read(saved(rows)).duos_records[0]["invoice_number"] == "882001"


def test_accounting_format_writes_zero_as_a_dash(read):
    assert read(saved(factors(" €-   "))).loss_factors[0]["factor"] == 0


def test_formula_without_a_result_is_not_blank(read):
    with zipfile.ZipFile(io.BytesIO(as_xlsx(meter(end="=D2+1")))) as book:
        parts = {name: book.read(name).replace(b"</f><v>0</v>", b"</f><v/>") for name in book.namelist()}
    with pytest.raises(ReadError, match='line 2, "valid_to": is a formula without its result'):
        read(zipped(**parts))


def test_error_cells_of_xlsb_and_ods_are_found(tmp_path):
    def wide(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    entry = bytes(8) + wide("rId1") + wide("Rates")
    xlsb = {
        "xl/workbook.bin": b"\x9c\x01" + bytes([len(entry)]) + entry,
        "xl/_rels/workbook.bin.rels": '<links><link Id="rId1" Target="sheet1.bin"/></links>',
        "xl/sheet1.bin": struct.pack("<BBIBBIIB", 0, 4, 2, 3, 9, 4, 0, 7),
    }
    ods = {
        "content.xml": '<table xmlns="t" xmlns:t="t" t:name="Rates"><table-row t:number-rows-repeated="2"/><table-row>'
        '<c t:number-columns-repeated="4"/><c t:value-type="error"><p>#DIV/0!</p></c></table-row></table>'
    }
    for parts in (xlsb, ods):
        (tmp_path / "in").write_bytes(zipped(**parts))
        assert list(error_cells(tmp_path / "in")) == [("Rates", 2, 4, "#DIV/0!")]


def test_profile_may_have_other_columns_in_any_order(read):
    rows = [["Remark", *reversed(ENDS), "Date", "Total"], ["checked", *range(48, 0, -1), DAY, 1176]]
    found = read(saved(rows), name="LP1")
    assert (found.load_profiles[0]["coefficients"], len(found.notes)) == ([*range(1, 49)], 2)


def test_workbook_holds_the_end_of_the_day_as_one(read):
    rows = [["Date", *(time.fromisoformat(end) for end in ENDS[:-1]), date(1900, 1, 1)], [DAY, *range(1, 49)]]
    assert read(as_xlsx(rows), name="LP1").load_profiles[0]["coefficients"] == [*range(1, 49)]


@pytest.mark.parametrize(
    ("declared", "encoding", "name"),
    [
        *((each, each, "é") for each in ("ISO-8859-1", "UTF-16", "UTF-16BE", "UTF-32", "UTF-32BE", "UTF-32LE")),
        ("Windows-1252", "cp1252", "Š"),
        ("Shift_JIS", "shift_jis", "表"),
        ("UTF-16", "utf-8", "é"),  # as .NET writes it
        ("UTF-8", "utf-16", "é"),  # saved again by Notepad
    ],
)
def test_xml_is_read_in_its_declared_encoding(read, declared, encoding, name):
    text = f"""<?xml version="1.0" encoding="{declared}"?><File>
    <MessageHeader MessageTypeCode="300W" MarketTimestamp="2023-11-03T06:00:00" RecipientID="S1" SenderID="DSO"/>
    <MPRNLevelInfo MPRN="10000000001" NetworksReferenceNumber="R{name}"/></File>"""
    assert read(text.encode(encoding)).read_messages[0]["networks_reference"] == f"R{name}"
