"""The headline, the findings, the invoices' positions and the credits: each page foots, and tells one story."""

from decimal import Decimal
from io import StringIO
from uuid import UUID

import pytest
from psycopg.rows import dict_row
from rich.console import Console

from desk.client import DeskClient
from desk.reading import amount, amounts, cells, every_page, links, sums, tab_cells, text_of
from shadowsettle.demo.files import write_files
from shadowsettle.reports.summary import print_summary
from shadowsettle.warehouse.database.connection import connect

SIGNS = {"EUR": "€", "GBP": "£"}
MARKUP = "<b>x</b>"


@pytest.fixture(scope="module")
def ask(desk_settings):
    with connect(desk_settings) as connection:
        connection.execute("set search_path = marts")
        yield lambda query, *values: connection.cursor(row_factory=dict_row).execute(query, values or None).fetchall()


def listed(desk, **filters):
    return [link for page in every_page(desk, "/findings", **filters) for link in links(page, "/findings/")]


def test_the_headline_is_the_marts_and_the_command_lines(desk, ask):
    console = Console(file=StringIO(), width=200)
    print_summary(desk.settings, console)
    cards = desk.page("/").xpath("div[@class='headlines']/section")
    rows = ask("select * from headlines order by currency")
    assert [row["currency"] for row in rows] == ["EUR", "GBP"]
    for card, row in zip(cards, rows, strict=True):
        shown = card.xpath(".//strong/text() | .//dd/text()")
        names = ("overcharged", "at_least", "undercharged", "query")
        assert amounts(shown) == [row[f"{name}_amount"] for name in names]
        assert f"vercharged {shown[0]}" in console.file.getvalue()
        billed, _ = sums(card)
        assert billed == {name: row[f"{name.lower().removesuffix('s')}_amount"] for name in billed}
        assert f"{SIGNS[row['currency']]}{billed['Stated']:,}" in console.file.getvalue()


def test_the_overviews_tables_add_up_to_the_headline(desk):
    page = desk.page("/")
    tables = page.xpath(".//div[@class='stakes' or @class='unconfirmed']//table")
    assert len(tables) >= 3
    for table in tables:
        [total] = cells(table, "tfoot")
        for column in (-1, -2) if total[0] == "All" else (-1,):
            assert sum(amount(row[column]) for row in cells(table)) == amount(total[column])


def test_queries_are_kept_out_of_the_biggest_findings(desk, ask):
    part = desk.page("/").get_element_by_id("EUR")
    for name, is_query in (("biggest", False), ("queries", True)):
        shown = [abs(amount(row[-1])) for row in cells(part.find_class(name)[0])]
        query = "select abs(open_amount) as size from findings where currency = 'EUR' and (certainty = 'query') = %s"
        assert shown == sorted((row["size"] for row in ask(query, is_query)), reverse=True)[: len(shown)] != []


def test_the_planted_errors_are_findings_with_an_overcharge_positive(desk, tmp_path):
    planted = [
        (error.invoice_number, f"line {error.line_number}", error.variance)
        for error in write_files(tmp_path, scale=1, seed=7)
        if error.line_number and error.variance and error.charge != "vat"
    ]
    rows = [row for page in every_page(desk, "/findings", kind="charge") for row in cells(page)]
    shown = [(*row[0].rpartition(", ")[::2], amount(row[4])) for row in rows]
    assert {variance > 0 for *_, variance in planted} == {True, False}
    assert set(planted) <= {(start.split()[-1], line, net) for start, line, net in shown}


def test_the_totals_are_those_of_every_page_and_each_row_foots(desk, ask, monkeypatch):
    monkeypatch.setattr("shadowsettle.desk.visit.PAGE_SIZE", 20)
    pages = every_page(desk, "/findings")
    rows = [row for page in pages for row in cells(page)]
    assert len(pages) > 1 and len(rows) == len(ask("select from findings"))
    for row in rows:
        net, vat, gross, credit, still_open = amounts(row[4:])
        assert (net + vat, gross + credit) == (gross, still_open)
    totals = cells(pages[-1], "tfoot")
    for name, certainty, *figures in totals:
        own = [amounts(row[4:]) for row in rows if row[2] == certainty and SIGNS[name[-3:]] in row[-1]]
        assert [sum(column) for column in zip(*own, strict=True)] == amounts(figures)
    assert sum(int(total[0].split()[0]) for total in totals) == len(rows)


@pytest.mark.parametrize(
    ("filters", "condition"),
    [
        ({"scheme": ["NI_DUOS", "sem"], "account": ""}, "scheme in ('NI_DUOS', 'SEM')"),
        ({"invoice": " 770102 ", "certainty": "query"}, "invoice_number = '770102' and certainty = 'query'"),
        ({"account": "10000000002", "month": "2026-10"}, "account = '10000000002' and period_end < '2026-11-01'"),
        ({"kind": "invoice_total"}, "kind = 'invoice_total'"),
        ({"min_amount": "100", "max_amount": "1,000"}, "abs(amount) between 100 and 1000"),
    ],
)
def test_a_filter_keeps_its_findings_from_page_to_page(desk, ask, monkeypatch, filters, condition):
    monkeypatch.setattr("shadowsettle.desk.visit.PAGE_SIZE", 2)
    wanted = [f"/findings/{row['finding_id']}" for row in ask(f"select finding_id from findings where {condition}")]
    assert sorted(listed(desk, **filters)) == sorted(wanted) != []


def test_each_kind_of_finding_foots_and_has_a_working(desk, ask):
    for finding in ask("select distinct on (scheme, kind, certainty, credited_amount = 0) * from findings"):
        page = desk.page(f"/findings/{finding['finding_id']}")
        assert sums(page)[-1]["Open"] == amount(page.findtext(".//strong")) == finding["open_amount"]
        working = "".join(page.get_element_by_id("working").text_content().split())
        assert "".join((finding["working"] or f"{finding['our_amount']:,.2f}".lstrip("-")).split()) in working


def test_a_disputed_finding_links_to_its_dispute_of_the_same_amount(desk, ask):
    address = listed(desk, kind="charge", certainty="exact", state="new")[0]
    page = desk.page(address)
    response = desk.post("/disputes", line_id=page.xpath(".//form[@method='post']/input[@name='line_id']/@value"))
    dispute = response.url.path.removeprefix("/desk")
    assert f"Disputed{page.findtext('.//strong')}" in desk.text(dispute)
    assert listed(desk, state="disputed") == [address]
    assert links(desk.page(address), "/disputes/") == [dispute]


def test_the_invoice_list_foots_across_and_down(desk, ask):
    page = desk.page("/invoices")
    rows = cells(page)
    assert len(rows) == len(ask("select invoice_id from invoices union select invoice_id from invoice_positions"))
    for row in rows:
        stated, confirmed, found, unconfirmed, credit, still_open, _ = amounts(row[3:])
        assert (confirmed + found + unconfirmed, found + credit) == (stated, still_open)
    for (name, *figures), headline in zip(cells(page, "tfoot"), ask("select * from headlines order by 1"), strict=True):
        own = [amounts(row[3:]) for row in rows if SIGNS[name[-3:]] in row[3]]
        assert [sum(column) for column in zip(*own, strict=True)] == amounts(figures)
        assert amount(figures[0]) == headline["stated_amount"]


def test_every_invoice_shows_its_position_and_what_makes_it_up(desk, ask):
    positions = ask("select * from invoice_positions")
    assert {"SEM", "GB_CM", "ROI_DUOS", "ROI_PSO"} <= {position["scheme"] for position in positions}
    for position in positions:
        address = f"/invoices/{position['invoice_id']}"
        page = desk.page(address)
        billed, _ = sums(page)
        assert billed["Stated"] == position["stated_amount"]
        reasons = [row for part in page.xpath("section[@id='unconfirmed']") for row in cells(part)]
        assert sum(amount(row[-1]) for row in reasons) == billed["Unconfirmed"]
        whole = ask("select from findings where invoice_id = %s and kind = 'invoice_total'", position["invoice_id"])
        assert len(page.xpath("section[@id='whole']//tbody/tr")) == len(whole)
        totals = cells(desk.page(f"{address}/findings").get_element_by_id("findings"), "tfoot")
        assert sum(amount(row[4]) for row in totals if row[1] != "query") == billed["Findings"]


@pytest.mark.parametrize(("tab", "columns"), [("", slice(5, 9)), ("/accounts", slice(2, 6))])
def test_what_an_invoices_lines_billed_is_ours_a_variance_or_not_checked(desk, ask, tab, columns):
    for invoice in ask("select * from invoices where not is_entered"):
        pages = every_page(desk, f"/invoices/{invoice['invoice_id']}{tab}")
        rows = [amounts(row[columns]) for page in pages for row in tab_cells(page)]
        assert [row for row in rows if row[0] != sum(row[1:])] == []
        assert sum(row[0] for row in rows) == invoice["invoiced_net"] + (invoice["invoiced_vat"] or 0)


def test_a_line_with_a_gap_shows_its_bounds_and_no_variance(desk, ask):
    [line, *_] = ask(
        "select * from invoice_variances where shadow_high_amount > shadow_low_amount and variance is null"
    )
    page = desk.page(f"/lines/{line['line_id']}")
    bounds = page.get_element_by_id("bounds")
    low, high = (row[-1] for row in cells(bounds))
    assert amounts([low, high]) == [line["shadow_low_amount"], line["shadow_high_amount"]]
    assert line["bounds_working"] in text_of(bounds)
    assert [text_of(card) for card in page.xpath("dl[@class='cards']//dd")][1:] == [f"{low} to {high}", "\N{EN DASH}"]


def test_a_line_that_was_checked_only_against_itself_is_not_said_to_agree(desk, ask):
    [line] = ask(
        """
        update invoice_variances set is_confirmed = false, confirmed_by = %s
        where line_id = (select line_id from invoice_variances where scheme = 'GB_CFD' and cause = 'match' limit 1)
        returning *
        """,
        f"Load {MARKUP}.",
    )
    facts = text_of(desk.page(f"/lines/{line['line_id']}").find_class("facts")[0])
    assert "adds up, but not confirmed" in facts and f"What would confirm itLoad {MARKUP}." in facts
    rows = tab_cells(desk.page(f"/invoices/{line['invoice_id']}/lines", show="unchecked"))
    assert "agrees" not in facts and {row[-1][:26] for row in rows} == {"adds up, but not confirmed"}


def test_the_sems_overcharge_is_positive_and_leads_to_its_finding(desk):
    day = {"from_date": "2026-10-25", "to_date": "2026-10-25"}
    page = desk.page("/sem", by="half-hour", component="CIMB", operator="20", **day)
    [row] = cells(page)
    billed, operators, overcharge = amounts(row[column].split()[0] for column in (3, 6, 7))
    assert billed - operators == overcharge > 0 and "-" not in row[7]
    found = [desk.page(link) for link in links(page, "/findings/")]
    assert sum(sums(each)[-1]["Open"] for each in found if "in doubt" not in text_of(each)) == amount(row[10]) > 0


def test_net_demand_shows_an_overbilled_day_as_a_positive_overcharge(desk):
    rows = cells(desk.page("/net-demand", show="resettlement"))
    [(billed, ours, excess, overcharge)] = [amounts(row[3:]) for row in rows if row[:2] == ["2026-10-25", "CIMB"]]
    assert abs(billed - ours - excess) <= Decimal("0.0001") and excess > 0 and overcharge > 0


@pytest.fixture(scope="module")
def credit(ask):
    return ask("select * from credits where left_amount < 0 order by left_amount")[0]


def test_the_credits_foot_and_are_negative(desk, ask, credit):
    page = desk.page("/credits", show="all")
    assert len(cells(page)) == len(ask("select from credits"))
    for row in cells(page) + cells(page, "tfoot"):
        net, vat, gross, used, left = amounts(row[-5:])
        assert net + vat == gross == used + left
    [row] = desk.page("/credits").xpath(".//tr[td/a[contains(@href, $id)]]", id=str(credit["credit_id"]))
    assert amount(text_of(row[-1])) == credit["left_amount"] < 0
    for address in links(page, "/credits/"):
        assert len(sums(desk.page(address))) == 2


def test_a_match_is_recorded_waits_for_a_settle_and_is_undone(desk, credit):
    address, viewer = f"/credits/{credit['credit_id']}", DeskClient(desk.settings, can_edit=False)
    first, *others = desk.page(address).xpath(".//input[@name='finding_id']/@value")
    assert "at least one finding" in desk.post(f"{address}/matches").text
    assert viewer.post(f"{address}/matches", finding_id=first).status_code == 403

    assert desk.post(f"{address}/matches", finding_id=first, note=MARKUP).status_code == 200
    page = desk.page(address)
    [(_, who, note, share, state)] = cells(page.get_element_by_id("matches"))
    assert (who.partition(",")[0], note, state) == ("analyst", MARKUP, "matched waiting for a settle Undo")
    assert credit["left_amount"] <= amount(share) < 0
    assert first not in page.xpath(".//input[@name='finding_id']/@value")
    assert not viewer.page(address).xpath(".//form[@method='post'] | .//input[@name='finding_id']")
    assert viewer.post(f"{address}/matches/undo", finding_id=first).status_code == 403

    assert desk.post(f"{address}/matches/undo", finding_id=first).status_code == 200
    assert desk.page(address).xpath(".//input[@name='finding_id']/@value") == [first, *others]
    assert desk.post(f"{address}/matches/undo", finding_id=first).status_code == 400
    assert (len(desk.settles_asked), viewer.settles_asked) == (2, [])


@pytest.mark.parametrize(
    ("address", "status", "message"),
    [
        ("/findings?month=October", 400, "is not a month"),
        ("/findings?min_amount=1,5", 400, "is not an amount"),
        ("/findings?kind=wrong", 400, "is not a kind"),
        ("/findings?invoice=<b>100%25</b>", 400, "&lt;b&gt;100%&lt;/b&gt;"),
        ("/credits?account=%00", 400, "cannot be used"),
        (f"/findings/{UUID(int=0)}", 404, "no such finding"),
        (f"/credits/{UUID(int=0)}", 404, "no such credit"),
        (f"/invoices/{UUID(int=0)}/findings", 404, "no such invoice"),
    ],
)
def test_a_wrong_address_is_explained(desk, address, status, message):
    response = desk.get(address)
    assert (response.status_code, message in response.text) == (status, True)
