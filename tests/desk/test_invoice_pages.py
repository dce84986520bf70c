"""The overview and the invoice pages, held against the errors that the demo plants."""

from decimal import Decimal
from uuid import UUID

import pytest

from desk.client import DeskClient
from desk.reading import amount, cells, links, tab_cells
from shadowsettle.demo.files import write_files
from shadowsettle.desk.pages.diagnostics import TABS
from shadowsettle.warehouse.database.connection import connect


@pytest.fixture(scope="module")
def planted(tmp_path_factory):
    return write_files(tmp_path_factory.mktemp("planted"), scale=1, seed=7)


@pytest.fixture(scope="module")
def database(desk_settings):
    with connect(desk_settings) as connection:
        yield connection


@pytest.fixture(scope="module")
def invoices(database):
    rows = database.execute("select invoice_number, invoice_id from marts.invoices")
    return {number: f"/invoices/{invoice_id}" for number, invoice_id in rows}


@pytest.fixture(scope="module")
def line(desk, planted, database):
    """The page of the line with the biggest planted error in its energy."""
    error = max((e for e in planted if (e.charge, e.cause) == ("energy", "quantity")), key=lambda e: e.variance)
    query = """
        select line_id from marts.invoice_variances
        where (invoice_number, line_number, charge, timeslot) = (%s, %s, 'energy', %s)
    """
    [(line_id,)] = database.execute(query, [error.invoice_number, error.line_number, error.timeslot])
    return desk.page(f"/lines/{line_id}")


def test_a_line_has_a_form_that_disputes_all_its_findings(line, database):
    (form,) = line.xpath(".//form[@action='/desk/disputes'][button='Raise a dispute']")
    ids = [str(value) for value in form.xpath("input[@name='line_id']/@value")]
    [(total,)] = database.execute("select sum(variance) from marts.invoice_variances where line_id = any(%s)", [ids])
    assert total == sum(amount(row[-1]) for row in cells(line.get_element_by_id("findings")))


def test_a_line_leads_to_intervals_that_add_up_to_their_day(desk, line):
    address = links(line, "/intervals")[0]
    rows = cells(desk.page(address)) + cells(desk.page(f"{address}&page=2"))
    energy = sum(amount(power) * int(minutes) / 60 for _, minutes, power, _ in rows)
    stated = line.xpath(".//tr[td/a[contains(@href, '/intervals')]]/td[3]/text()")[0]
    assert len(rows) == 96
    assert abs(energy - amount(stated.removesuffix(" kWh"))) <= Decimal("0.0005")


def test_every_tab_of_every_invoice_opens_and_the_sheet_has_its_records(desk, invoices):
    for number, address in invoices.items():
        for tab in ("", "/accounts", "/lines", "/checks"):
            assert f"Invoice {number}" in desk.text(address + tab)
        assert links(desk.page(f"{address}/sheet"), "?line=")


def test_each_kind_of_line_links_to_its_source(desk, database):
    query = """
        select distinct on (scheme, cause) line_id, file_id, line_number
        from marts.invoice_variances join ops.files using (file_name)
    """
    for line_id, file_id, number in database.execute(query).fetchall():
        source = f"/files/{file_id}" + (f"?line={number}" if number else "")
        assert source in links(desk.page(f"/lines/{line_id}"), "/files/")


def test_a_threshold_keeps_the_lines_that_reach_it_biggest_first(desk, invoices, planted):
    sizes = sorted((abs(e.variance) for e in planted if e.invoice_number == "770102" and e.variance), reverse=True)
    rows = tab_cells(desk.page(invoices["770102"] + "/lines", amount=str(sizes[4])))
    assert [abs(amount(row[8])) for row in rows] == [size for size in sizes if size >= sizes[4]]


def test_a_charge_billed_twice_is_wrong_by_a_hundred_percent(desk, invoices):
    rows = tab_cells(desk.page(invoices["770102"] + "/lines", percent="100"))
    assert "billed twice" in " ".join(row[9] for row in rows)
    assert all(abs(amount(row[8])) >= abs(amount(row[6])) for row in rows)


def test_the_accounts_add_up_to_the_planted_errors(desk, invoices, planted):
    rows = tab_cells(desk.page(invoices["770102"] + "/accounts", amount="0"))
    assert sum(amount(row[6]) for row in rows) == sum(e.variance or 0 for e in planted if e.invoice_number == "770102")


def test_an_unchecked_line_shows_a_dash_and_cannot_be_ticked(desk, invoices):
    page = desk.page(invoices["770102"] + "/lines", show="unchecked")
    assert {row[8] for row in tab_cells(page) if "adjustment" not in row[9]} == {"\N{EN DASH}"}
    assert not page.xpath(".//input[@type='checkbox']")


def test_a_viewer_sees_the_findings_but_no_form_to_dispute_them(desk, invoices):
    address = invoices["770102"] + "/lines?show=findings"
    mine, theirs = desk.page(address), DeskClient(desk.settings, can_edit=False).page(address)
    assert mine.xpath(".//form[@method='post']//input[@name='line_id']")
    assert tab_cells(theirs) == tab_cells(mine)
    assert not theirs.xpath(".//form[@method='post'] | .//input[@name='line_id']")


def test_gb_deadlines_and_failed_checks_are_shown(desk, database):
    [(deadline,)] = database.execute("select max(dispute_by) from marts.emr_lines where variance > 0")
    assert str(deadline) in desk.text("/")
    query = """
        select line_id, check_name
        from marts.emr_findings join marts.invoice_variances using (invoice_id, line_number)
    """
    line_id, check = database.execute(query).fetchone()
    assert f"Failed check: {check.replace('_', ' ')}" in desk.text(f"/lines/{line_id}")


def test_a_rejected_file_needs_attention_and_its_name_stays_text(desk, database):
    database.execute("""
        insert into ops.files (file_name, sha256, size_bytes, received_by, state, reason)
        values ('<b>bill</b>.csv', 'x', 1, 'analyst', 'rejected', 'It is empty.')
    """)
    assert ["<b>bill</b>.csv", "rejected", "It is empty."] in cells(desk.page("/"))


@pytest.mark.parametrize("mart", TABS)
def test_a_diagnostic_lists_its_mart(desk, database, mart):
    [(count,)] = database.execute(f"select count(*) from marts.{mart}")
    assert len(cells(desk.page(f"/diagnostics/{mart}"))) == min(count, 50)


@pytest.mark.parametrize(
    ("address", "status", "message"),
    [
        ("/invoices?amount=lots", 400, "A threshold is a number"),
        ("/invoices?percent=NaN", 400, "A threshold is a number"),
        (f"/invoices/{UUID(int=0)}", 404, "no such invoice"),
        (f"/lines/{UUID(int=0)}", 404, "no such line"),
        ("/diagnostics/invoices", 404, "no such diagnostic"),
    ],
)
def test_a_wrong_address_is_explained(desk, address, status, message):
    response = desk.get(address)
    assert (response.status_code, message in response.text) == (status, True)


def test_the_overview_of_an_empty_warehouse_says_so(settings):
    assert "Nothing has been settled yet" in DeskClient(settings).text("/")
