"""Two people with the same form open, warnings on the rate forms, and overrides that would count hours twice."""

from concurrent.futures import ThreadPoolExecutor
from html import unescape

import pytest
from lxml import html

from desk.client import DeskClient
from shadowsettle.decisions._files import withdraw_file
from shadowsettle.landing.steps import land
from shadowsettle.warehouse.database.connection import connect

SSS = {"scheme": "NI_SSS", "tariff": "BUSINESS", "charge": "sss", "valid_from": "2026-01-01", "tier_from": "0"}
LEVY = {"scheme": "GB_CFD", "charge": "operational_levy"}
RATE = {"scheme": "ROI_DUOS", "tariff": "DG99", "charge": "energy", "timeslot": "00D", "rate": "0.05", "per": "kWh"}


@pytest.fixture(scope="module")
def colleague(desk):
    return DeskClient(desk.settings, name="colleague")


def ask(desk, query, *parameters):
    with connect(desk.settings) as connection:
        return connection.execute(query, parameters or None).fetchall()


def fields_of(page):
    [form] = page.xpath("//form[contains(@action, '/change')]")
    return {name: value or "" for name, value in form.fields.items() if name != "form_token"}


def open_form(desk, table, identity):
    return fields_of(desk.page(f"/reference/{table}/row", **identity))


def send(desk, path, form, status=200, **typed):
    response = desk.post(f"/reference/{path}", **form | typed)
    assert response.status_code == status, response.text
    return unescape(response.text)


@pytest.mark.parametrize(
    ("table", "identity", "theirs", "mine", "is_loaded"),
    [
        ("rates", SSS, {"rate": "0.02"}, {"valid_to": "2026-11-30"}, False),
        ("rates", LEVY | {"valid_from": "2015-04-01"}, {"rate": "0.05"}, {"factor": "2"}, True),
        ("rates", LEVY | {"valid_from": "2016-04-01"}, {"valid_from": "2016-05-01"}, {"rate": "0.06"}, False),
        ("tuos_determinants", {"charge": "CAPACITY"}, {"rate_code": "R2"}, {"quantity_code": "Q2"}, True),
        ("holiday_periods", {"holiday_period": "Christmas 2007"},
         {"valid_from": "2007-12-24"}, {"valid_to": "2008-01-03"}, False),
        ("entered_invoices", {"scheme": "NI_CCL", "invoice_number": "CCL-2610"},
         {"invoiced_net": "12.50"}, {"invoice_date": "2026-11-20"}, False),
    ],
)  # fmt: skip
def test_an_old_form_keeps_a_colleagues_change(desk, colleague, table, identity, theirs, mine, is_loaded):
    form = open_form(desk, table, identity)
    send(colleague, f"{table}/change", form, **theirs)
    if is_loaded:
        land(desk.settings, [])
    assert "and that is kept" in send(desk, f"{table}/change", form, **mine)
    now = open_form(desk, table, {name: theirs.get(name, value) for name, value in identity.items()})
    assert {name: now[name] for name in theirs | mine} == theirs | mine


def test_the_last_file_of_a_tiered_rate_has_both_changes_and_the_other_tier(desk, colleague):
    form = open_form(desk, "rates", SSS | {"tier_from": "40000"})
    send(colleague, "rates/change", open_form(desk, "rates", SSS), rate="0.03")
    send(desk, "rates/change", form, rate="0.007")
    land(desk.settings, [])
    query = "select tier_from, rate::text from raw.rates where file_id = (select max(file_id) from raw.rates)"
    assert sorted(ask(desk, query)) == [(0, "0.03"), (40000, "0.007")]


def test_a_clash_saves_nothing_until_it_has_been_seen(desk, colleague):
    identity = LEVY | {"valid_from": "2017-04-01"}
    form = open_form(desk, "rates", identity)
    send(colleague, "rates/change", form, rate="0.07")
    before = ask(desk, "select count(*) from ops.files")
    mistyped = fields_of(html.fromstring(send(desk, "rates/change", form, 400, rate="0.0x")))
    page = send(desk, "rates/change", mistyped, 409, rate="0.08")
    assert "colleague (file" in page
    assert "changed rate from 0.0524 to 0.07" in page
    send(desk, "rates/withdraw", form, 409)
    assert "changes nothing" in send(desk, "rates/change", form, rate="0.05240")
    assert ask(desk, "select count(*) from ops.files") == before
    send(desk, "rates/change", fields_of(html.fromstring(page)))
    assert open_form(desk, "rates", identity)["rate"] == "0.08"


def test_of_two_saves_at_one_moment_the_second_is_refused_and_so_is_one_after_a_withdrawal(desk, colleague):
    row = {"account_code": "A", "vmeter_name": "V"}
    send(desk, "tuos_supplier_units/add", row, supplier_unit="SU_1")
    send(colleague, "tuos_supplier_units/add", row, 400, supplier_unit="SU_2")
    form = open_form(desk, "tuos_supplier_units", row)

    def save(who, unit):
        return who.post("/reference/tuos_supplier_units/change", **form | {"supplier_unit": unit}).status_code

    with ThreadPoolExecutor() as pool:
        assert sorted(pool.map(save, [desk, colleague], ["SU_3", "SU_4"])) == [200, 409]
    send(colleague, "tuos_supplier_units/withdraw", open_form(colleague, "tuos_supplier_units", row))
    page = send(desk, "tuos_supplier_units/change", form, 409, supplier_unit="SU_5")
    assert "colleague (file" in page
    assert "withdrew that row" in page


def test_an_old_form_keeps_an_upload_that_is_unread_and_names_who_withdrew_it(desk, colleague):
    row = {"holiday_period": "Christmas 2008"}
    form = open_form(desk, "holiday_periods", row)
    content = b"holiday_period,valid_from,valid_to\nChristmas 2008,2008-12-20,2009-01-01\n"
    file_id = int(colleague.post("/files", files={"file": ("days.csv", content)}).url.path.rpartition("/")[2])
    assert "to 2008-12-20" in send(desk, "holiday_periods/change", form, 409, valid_from="2008-12-21")
    land(desk.settings, [])
    form = open_form(desk, "holiday_periods", row)
    withdraw_file(desk.settings, "manager", file_id)
    assert "manager (by withdrawing" in send(desk, "holiday_periods/change", form, 409, valid_from="2008-12-21")


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"charge": "enrgy"}, 'Warning: charge "enrgy"'),
        ({"timeslot": "24"}, 'Warning: timeslot "24"'),
        ({"rate": "5.50"}, "Warning: the rate 5.50 per kWh"),
        ({"tariff": "DG1", "timeslot": ""}, "Warning: the timeslot is blank"),
        ({}, "settled shortly.</p>"),
    ],
)
def test_a_doubtful_rate_is_saved_and_warned_of_at_once(desk, typed, words):
    page = send(desk, "rates/add", RATE | {"valid_from": "2026-11-01"}, **typed)
    assert "Saved as file" in page
    assert words in page


def test_none_of_the_demos_rates_is_warned_of(demo_warehouse):
    with connect(demo_warehouse) as connection:
        query = "select bool_and(is_passed) from ops.gate_results where gate = 'rate_typos'"
        assert connection.execute(query).fetchone() == (True,)


def meter_point_with(desk, *timeslots):
    query = """
        select mprn from intermediate.int_usage_factor_runs
        group by mprn having array_agg(distinct timeslot order by timeslot) = %s and max(to_date) > '2026-11-01'
        order by mprn limit 1
    """
    return ask(desk, query, list(timeslots))[0][0]


def override(desk, mprn, timeslot, **fields):
    fields = {"usage_factor_kwh": "4000", "valid_from": "2026-10-01"} | fields
    return desk.post(f"/meter-points/{mprn}/usage-factors", timeslot=timeslot, **fields)


@pytest.mark.parametrize(
    ("held", "timeslot"), [("00D 00N", "24H"), ("00D 00N", "01P"), ("00D 00N", "ST01"), ("24H", "00D"), ("24H", "01N")]
)
def test_an_override_that_would_count_hours_twice_is_refused(desk, held, timeslot):
    mprn = meter_point_with(desk, *held.split())
    response = override(desk, mprn, timeslot)
    assert response.status_code == 400
    assert f"has {held.replace(' ', ' and ')} on 2026-10-01" in response.text
    assert override(desk, mprn, timeslot, undo="true").status_code == 200


def test_a_meters_own_timeslots_and_night_storage_can_be_overridden(desk):
    assert override(desk, meter_point_with(desk, "00D", "00N"), "00N").status_code == 200
    assert override(desk, meter_point_with(desk, "24H"), "00N").status_code == 200


def test_an_override_that_is_not_yet_built_is_in_the_way_until_it_is_undone(desk):
    mprn, days = meter_point_with(desk, "24H"), {"valid_from": "2010-01-01", "valid_to": "2010-12-31"}
    assert override(desk, mprn, "00D", **days).status_code == 200
    assert override(desk, mprn, "24H", **days).status_code == 400
    assert override(desk, mprn, "00D", undo="true", **days).status_code == 200
    assert override(desk, mprn, "24H", **days).status_code == 200
