"""Messages, files and reference data. One round of changes is landed and settled for all the tests that need it."""

import io
from datetime import date
from decimal import Decimal

import pandas as pd
import pytest

from desk.client import DeskClient
from shadowsettle.desk.reference.rate_rows import dropped_days, other_tiers
from shadowsettle.landing import archive
from shadowsettle.landing.excerpt import LONGEST_SHOWN, excerpts
from shadowsettle.landing.steps import land
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.database.connection import connect

# The demo's tiers for 2026: 0.0125 up to 40,000 kWh, and 0.0098 above.
LOW_TIER = {
    "was_scheme": "NI_SSS",
    "was_tariff": "BUSINESS",
    "was_charge": "sss",
    "was_valid_from": "2026-01-01",
    "was_tier_from": "0",
}
RATE = {"scheme": "ROI_DUOS", "tariff": "DG99", "charge": "standing", "per": "day", "valid_from": "2026-01-01"}
HEADINGS = "scheme,tariff,charge,timeslot,rate,per,valid_from,valid_to\n"


def ask(desk, query, *parameters):
    with connect(desk.settings) as connection:
        return connection.execute(query, parameters or None).fetchall()


def archived(desk, condition):
    [(sha256,)] = ask(desk, f"select sha256 from ops.files where {condition} order by file_id limit 1")
    return archive.path_of(desk.settings, sha256).read_bytes()


def upload(desk, name, content):
    response = desk.post("/files", files={"file": (name, content)})
    assert response.status_code == 200, response.text
    return int(response.url.path.rpartition("/")[2])


def succeed(desk, path, **fields):
    response = desk.post(path, **fields)
    assert response.status_code == 200, response.text
    return response


@pytest.fixture(scope="module")
def changed(desk):
    """Returns the uploaded files' ids, and the answer to a second change of a rate whose first was still waiting."""
    succeed(desk, "/reference/rates/change", **LOW_TIER, rate="0.02", valid_to="2026-11-30")
    seen = {"too_soon": desk.post("/reference/rates/withdraw", **LOW_TIER)}
    text = f"{HEADINGS}ROI_DUOS,DG98,standing,,1.5,day,2026-01-01,\nROI_DUOS,DG97,standing,,2.5,day,2026-01-01,"
    succeed(desk, "/reference/rates/paste", text=text)
    levy = {"was_scheme": "GB_CFD", "was_charge": "operational_levy", "was_valid_from": "2015-04-01"}
    succeed(desk, "/reference/holiday_periods/change", was_holiday_period="Christmas 2007", valid_to="2008-01-03")
    succeed(desk, "/reference/entered_invoices/withdraw", was_scheme="NI_CCL", was_invoice_number="CCL-2610")
    succeed(desk, "/reference/tuos_supplier_units/add", account_code="<b>", vmeter_name="V", supplier_unit="SU_400901")
    succeed(desk, "/reference/tuos_determinants/change", was_charge="CAPACITY", rate_code="R_OTHER")
    sheet = archived(desk, "'duos_records' = any(raw_tables)").splitlines(keepends=True)
    for number in (37, 38, 39):
        read = archived(desk, f"file_name = '300_S90_20261101_100000000{number}.xml'")
        seen[f"199000000{number}"] = upload(desk, f"stranger_{number}.xml", read.replace(b'MPRN="100', b'MPRN="199'))
    seen["rejected"] = upload(desk, "../notes.txt", b"Notes: <script>alert(1)</script>")
    seen["held"] = upload(desk, "short.csv", b"".join([sheet[0], *sheet[2:]]))
    seen["set_aside"] = upload(desk, "odd.csv", f"{HEADINGS}NOWHERE,,x,,1,day,2026-01-01,".encode())
    land(desk.settings, [])
    succeed(desk, "/reference/rates/withdraw", **levy)
    land(desk.settings, [])
    settle(desk.settings)
    return seen


def test_changed_tier_keeps_the_other_and_gives_up_its_dropped_days(desk, changed):
    query = """
        select tier_from, rate, min(valid_from), max(valid_to), sum(valid_to - valid_from + 1) from marts.rates
        where (scheme, tariff) = ('NI_SSS', 'BUSINESS') group by 1, 2 order by 1
    """
    assert ask(desk, query) == [
        (0, Decimal("0.02"), date(2026, 1, 1), date(2026, 11, 30), 365 - 31),
        (40000, Decimal("0.0098"), date(2026, 1, 1), date(2026, 12, 31), 365),
    ]


def test_rate_is_not_changed_again_from_figures_that_are_out_of_date(changed):
    assert changed["too_soon"].status_code == 400
    assert "has yet to be settled" in changed["too_soon"].text


def test_pasted_rates_hold_and_a_withdrawn_default_does_not(desk, changed):
    pasted = ask(desk, "select tariff, rate from marts.rates where tariff like 'DG9_' order by 1")
    assert pasted == [("DG97", Decimal("2.5")), ("DG98", Decimal("1.5"))]
    assert "No row matches" in desk.text("/reference/rates", search="gb_cfd operational", on="2015-06-01")
    assert "No row matches" not in desk.text("/reference/rates", search="gb_cfd operational", on="2016-06-01")


def test_other_tables_take_their_changes_and_show_the_author(desk, changed):
    holiday = "select valid_to from intermediate.int_holiday_periods where valid_from = '2007-12-25'"
    assert ask(desk, holiday) == [(date(2008, 1, 3),)]
    codes = "select quantity_code, rate_code from intermediate.int_tuos_determinants where charge = 'CAPACITY'"
    assert ask(desk, codes) == [("Q_CAPACITY", "R_OTHER")]
    assert "<b>" in desk.text("/reference/tuos_supplier_units")
    invoice = desk.text("/reference/entered_invoices/row", scheme="NI_CCL", invoice_number="CCL-2610")
    assert "not in force" in invoice
    assert "withdrawn analyst" in invoice
    assert "CCL-2610" in desk.text("/reference/entered_invoices").partition("Withdrawals")[2]


@pytest.mark.parametrize(
    ("path", "fields", "words"),
    [
        ("rates/add", RATE | {"rate": "1.2x"}, "1.2x&#34; is not a number"),
        ("rates/add", RATE | {"rate": ""}, "rate is blank"),
        ("rates/add", RATE | {"rate": "1", "valid_to": "2022-01-01"}, "is before valid_from"),
        ("rates/add", RATE | {"rate": "1", "scheme": "DUOS"}, "is not known"),
        ("rates/change", LOW_TIER | {"tier_to": "50000"}, "paste all tiers"),
        ("rates/paste", {"text": f"{HEADINGS}SEM,,a,,1,day,2026-01-01,\nSEM,,b,,1,day,2026-13-45,"}, "line 3"),
        ("rates/paste", {"text": "holiday_period,valid_from,valid_to\nx,2026-01-01,"}, "not those of rates"),
        ("tuos_determinants/add", {"charge": "capacity"}, "such a row already"),
    ],
)
def test_mistake_comes_back_at_once_and_registers_nothing(desk, changed, path, fields, words):
    before = ask(desk, "select count(*) from ops.files")
    response = desk.post(f"/reference/{path}", **fields)
    assert response.status_code == 400
    assert words in response.text
    assert ask(desk, "select count(*) from ops.files") == before


def tier(low, high, first, last):
    last = last and date(2026, 1, last)
    return {"tier_from": low, "tier_to": high, "valid_from": date(2026, 1, first), "valid_to": last}


def test_row_shortened_at_both_ends_withdraws_both():
    gone = [tier(0, 9, 1, 4), tier(0, 9, 21, None)]
    assert dropped_days(tier(0, 9, 1, None), tier(0, 9, 5, 20)) == [row | {"withdrawn": True} for row in gone]


def test_other_tiers_are_repeated_only_on_the_days_sent_and_unless_replaced():
    held = [tier(0, 9, 1, None), tier(9, None, 1, None)]
    assert other_tiers(held, [tier(0, 9, 5, 10), tier(0, 9, 11, 20)]) == [tier(9, None, 5, 20)]
    assert other_tiers(held, [tier(0, 15, 5, 20), tier(15, None, 5, 20)]) == []
    assert other_tiers(held, [tier(None, None, 5, None)]) == []


def test_exceptions_are_ignored_and_reopened_without_a_build(desk, changed):
    def listed(**query):
        return desk.page("/messages", **query).xpath("//input[@name='exception']/@value")

    first, second, *rest = listed(show="open")
    assert (
        "Ignored 2 exceptions" in succeed(desk, "/messages/decide", decision="ignore", exception=[first, second]).text
    )
    assert (listed(show="ignored"), listed(show="open")) == ([first, second], rest)
    assert desk.settles_asked
    succeed(desk, "/messages/decide", decision="reopen", exception=first, note="Still wrong")
    assert listed(show="ignored") == [second]
    mprn, message_id, _ = first.split("|")
    assert listed(mprn=mprn, message_type="300", from_date="2026-10-31", to_date="2026-10-31") == [first]
    assert listed(mprn=mprn, message_type="341") == listed(mprn=mprn, from_date="2026-11-01") == []
    page = desk.page(f"/messages/{message_id}", mprn=mprn)
    assert "Reopened by analyst" in page.text_content()
    [source] = page.xpath("//a[contains(@href, '/files/')]/@href")
    line = source.rpartition("=")[2]
    assert mprn in desk.page(f"/files/{changed[mprn]}", line=line).find(".//mark").text_content()
    assert desk.post("/messages/decide", decision="ignore", exception=[first, f"{first}x"]).status_code == 400
    assert listed(show="ignored") == [second]


def test_rejected_upload_shows_as_text_and_can_be_retried(desk, changed):
    assert "<script>alert(1)</script>" in desk.text(f"/files/{changed['rejected']}")
    succeed(desk, f"/files/{changed['rejected']}/retry")
    found = ask(desk, "select state, received_by from ops.files where file_name = 'notes.txt' order by file_id")
    assert found == [("rejected", "analyst"), ("pending", "analyst")]
    assert len(desk.page("/files", name="NOTES", state="rejected").findall(".//tbody/tr")) == 1


def test_held_file_is_released_once_and_logged(desk, changed):
    path, colleague = f"/files/{changed['held']}", DeskClient(desk.settings, name="colleague")
    assert "failed" in desk.text(path)
    succeed(colleague, f"{path}/release")
    assert colleague.settles_asked
    assert colleague.post(f"{path}/release").status_code == 400
    entries = [
        row.text_content() for row in desk.page("/files/log", user="colleague", state="loaded").findall(".//tbody/tr")
    ]
    # The release, and a notice on each of the two files that now give one invoice.
    assert (len(entries), sum("Released by colleague" in entry for entry in entries)) == (3, 1)
    assert "No entry matches" in desk.text("/files/log", user="colleague", to_date="2020-01-01")


def test_file_lists_its_rows_set_aside(desk, changed):
    assert "NOWHERE" in desk.text(f"/files/{changed['set_aside']}").partition("Rows set aside")[2].partition("Log")[0]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_excerpt_counts_a_long_line_once_and_cuts_it(tmp_path, encoding):
    (path := tmp_path / "a").write_bytes(f"one\r\nx{'é' * 50_000}\r\n€3\r\nfour".encode(encoding))
    [excerpt] = excerpts(path, "a", 2, 3)
    assert excerpt.lines == [(2, f"x{'é' * (LONGEST_SHOWN - 1)}…"), (3, "€3")]
    assert excerpt.has_more


def test_excerpt_of_a_workbook_has_its_row_numbers(tmp_path):
    content = io.BytesIO()
    pd.DataFrame({"a": ["x", "y"], "b": [1.5, 2.5]}).to_excel(content, index=False)
    (path := tmp_path / "a").write_bytes(content.getvalue())
    assert [each.lines for each in excerpts(path, "a.xlsx", 3, 9)] == [[(3, "y | 2.5")]]
