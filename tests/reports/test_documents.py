"""Text from a file stays text in a workbook, a page and CSV."""

import io
from decimal import Decimal
from zipfile import ZipFile

import pytest
from lxml import html
from python_calamine import CalamineWorkbook

from shadowsettle.reports.diff import COLUMNS, write_changes
from shadowsettle.reports.document import Document, Table, amount, text
from shadowsettle.reports.html_page import as_html
from shadowsettle.reports.workbook import as_workbook

NAMES = ["=1+1", "{=A1}", "https://example.invalid", "<img src=x>", "<r>a & b</r>", "007"]
ROWS = [{"name": name, "due": Decimal("-1200.50")} for name in NAMES] + [{"name": "unpriced", "due": None}]
DOCUMENT = Document(
    "=title", "stem", [(text("name"), "=fact")], [Table("Rows", [text("name"), amount("due", "Due")], ROWS)], NAMES
)


def test_a_workbook_has_numbers_and_text_but_no_formula_or_link():
    content = as_workbook(DOCUMENT)
    _, *rows = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_name("Rows").to_python()
    expected = [*([name, -1200.5] for name in NAMES), ["unpriced", "\N{EN DASH}"]]
    assert [[name.strip(), due] for name, due in rows] == expected
    parts = ZipFile(io.BytesIO(content))
    sheets = b"".join(parts.read(name) for name in parts.namelist() if "worksheets/" in name)
    assert b"<f" not in sheets
    assert b"<hyperlink" not in sheets


def test_a_page_escapes_text_and_loads_nothing():
    page = html.fromstring(as_html(DOCUMENT))
    assert page.xpath("//section//td[1]/text()") == [*NAMES, "unpriced"]
    assert page.xpath("//section//td[2]/text()")[-2:] == ["-1,200.50", "\N{EN DASH}"]
    assert not page.xpath("//script | //*[@src or @href]")


@pytest.mark.parametrize(
    ("cell", "written"),
    [("=A1", "'=A1"), ("\t@A1", "'\t@A1"), (["-a.csv", "b.csv"], "'-a.csv; b.csv"), (Decimal("-1.50"), "-1.50")],
)
def test_csv_of_changes_guards_text_only(cell, written):
    write_changes([dict.fromkeys(COLUMNS, cell)], output := io.StringIO())
    assert output.getvalue().splitlines()[1].split(",")[0] == written


def sheets_of(document):
    book = CalamineWorkbook.from_filelike(io.BytesIO(as_workbook(document)))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


@pytest.mark.parametrize("long", ["0123456789" * 4000, "\N{ELECTRIC LIGHT BULB}" * 16_384], ids=["digits", "wide"])
def test_text_too_long_for_a_cell_is_given_whole_on_another_sheet(long):
    rows = [{"name": long}, {"name": "x" * 32_767}]
    sheets = sheets_of(Document("title", "stem", [], [Table("Rows", [text("name")], rows)], [long]))
    assert 'in the sheet "Long text"' in sheets["Rows"][1][0]
    assert sheets["Rows"][2] == ["x" * 32_767]
    for place in (["Rows", "A2"], ["Working", "A1"]):
        assert "".join(row[3] for row in sheets["Long text"] if row[:2] == place) == long


def test_rows_beyond_a_sheets_last_go_on_in_the_next(monkeypatch):
    monkeypatch.setattr("shadowsettle.reports.workbook._MOST_ROWS", 6)  # Excel's own limit takes too long to fill.
    names = list("abcdefg")
    sheets = sheets_of(Document("t", "s", [], [Table("Rows", [text("name")], [{"name": n} for n in names])], names))
    assert max(map(len, sheets.values())) == 6
    assert [name for sheet in ("Rows", "Rows (2)", "Rows (3)") for (name,) in sheets[sheet][3:]] == names
    assert sheets["Rows (2)"][0][0].startswith("Rows 4 to 6 of 7")
    assert [line for sheet in sheets if "Working" in sheet for (line,) in sheets[sheet] if len(line) == 1] == names


def test_a_number_with_more_digits_than_excel_keeps_is_text():
    table = Table("Rows", [amount("due", "Due")], [{"due": Decimal("12345678901234567.89")}])
    assert sheets_of(Document("title", "stem", [], [table]))["Rows"][1] == ["12345678901234567.89"]
