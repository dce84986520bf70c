"""Marts that older rules built have no findings and no portfolio messages, and the pages and reports still work."""

import pytest

from desk.reading import amount, links
from shadowsettle.demo.files import write_files
from shadowsettle.warehouse.database.connection import connect
from test_first_steps import status

NEWER_MARTS = ("meter_point_values", "portfolio_differences", "portfolio_messages", "unused_messages")
NEWER_MARTS += ("findings", "headlines", "invoice_positions", "unconfirmed_amounts", "credits", "credit_allocations")
NEWER_COLUMNS = {
    "meter_points": ("is_energised", "source"),
    "meters": ("message_id", "message_type", "file_name", "line_number"),
    "invoice_variances": ("shadow_low_amount", "shadow_high_amount", "bounds_working", "is_confirmed", "confirmed_by"),
    "interval_days": ("sent_register",),
}


@pytest.fixture(scope="module")
def line(desk):
    """Hides what is newer under other names, and returns a line that rests on a MIC and on interval data."""
    with connect(desk.settings) as connection:
        for mart in NEWER_MARTS:
            connection.execute(f"alter table marts.{mart} rename to hidden_{mart}")
        for mart, columns in NEWER_COLUMNS.items():
            for column in columns:
                connection.execute(f"alter table marts.{mart} rename {column} to hidden_{column}")
        query = """
            select line_id, account from marts.invoice_variances
            where determinant = 'capacity' and cause = 'match' and account in (select mprn from marts.interval_days)
            order by line_id
        """
        return connection.execute(query).fetchone()


def test_pages_leave_out_what_the_marts_lack(desk, line):
    line_id, mprn = line
    assert "Portfolio differences" not in desk.text("/")
    assert mprn in desk.text("/meter-points", search=mprn)
    for show in ("days", "messages"):
        text = desk.text(f"/meter-points/{mprn}", show=show)
        assert "History" in text
        assert "Where each value came from" not in text
    assert "MIC of" in desk.text(f"/lines/{line_id}")
    assert "have not been compared" in desk.text("/portfolio-differences")
    assert "No message of an unused type" in desk.text("/messages/unused")


@pytest.mark.usefixtures("line")
def test_without_findings_the_overview_and_the_invoices_show_the_variances(desk, tmp_path):
    planted = write_files(tmp_path, scale=1, seed=7)
    card = desk.page("/").xpath("div[@class='headlines']/section")[0]
    over, under = amount(card.findtext(".//strong")), amount(card.findtext(".//dd"))
    assert over - under == sum(error.variance or 0 for error in planted if error.currency == "EUR")
    for address in links(desk.page("/invoices"), "/invoices/"):
        for tab in ("", "/accounts", "/lines?show=findings", "/lines?show=unchecked"):
            assert "Open variance, with any VAT" in desk.text(address + tab)
    assert "Its position" not in desk.text("/sem")
    for name in ("findings", "credits"):
        assert f"These marts have no {name}" in desk.get(f"/{name}").text


@pytest.mark.usefixtures("line")
def test_status_says_that_older_rules_do_not_read_the_registrations(desk):
    text = status(desk.settings)
    assert "Your copy of the dbt project does not read registrations" in text
    assert "not checked" in text
