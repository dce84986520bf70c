"""The desk, `status`, `explain` and the decisions, where the operator's messages keep a meter point."""

from datetime import date
from decimal import Decimal
from urllib.parse import urlsplit

import pytest

from desk.client import DeskClient
from rules.harness import given, given_a_customer
from rules.registrations import meter
from rules.scenario import MON, TUE, WED, nov, register
from shadowsettle.decisions import override_usage_factor
from shadowsettle.reports.explain import explain
from test_first_steps import status

MARKUP = "<b>LV</b>"


@given_a_customer
def joiner(s):
    """Gained on the 6th, given a higher MIC on the 7th, and de-energised on the 9th and 10th. Only the 6th has data."""
    s.register()
    s.gained = s.gain(6, MeterConfigurationCode="MCC12")
    s.fitted = s.notice("331", 6, meter("New", s.serial, "70"), sent=2)
    s.raised = s.notice("301", 7, MaximumImportCapacity=16, sent=3)
    s.notice("106D", 9, MeterPointStatusCode="D", sent=4)
    s.notice("106E", 11, MeterPointStatusCode="E", sent=5)
    s.message(MON, s.channel(MON, 1, register="70"), recipient=s.recipient)
    s.rate("capacity", "0.10", "kVA-day")
    s.rate("standing", "1", "day")
    s.rate("energy", "0.10", "kWh")
    s.bill(s.record(capacity="2.80", mic=16, energy={"24H": (48, "4.80")}), recipient=s.recipient)


@given_a_customer
def contradicted(s):
    s.register()
    s.period_site(loss_factor_code=MARKUP)
    s.changed = s.notice("301", 7, DUOS_Group=s.other_tariff, DLF_Code="MV")


@given_a_customer
def often_contradicted(s):
    s.register()
    s.period_site(mic_kva=100)
    for day in range(1, 52):
        s.notice("301", day, MaximumImportCapacity=day)


@given_a_customer
def opened_by_hand(s):
    s.register()
    s.period_site(follow_messages="true")
    s.notice("301", 7, DUOS_Group=s.other_tariff)


@given_a_customer
def never_joined(s):
    s.register()
    s.gain(6, MPBusinessReference="B1")
    s.notice("111", None, MPBusinessReference="B1", sent=2)


@given_a_customer
def undated(s):
    s.register()
    s.gain(None, "101")


@given_a_customer
def unneeded(s):
    s.register()
    s.names = [s.notice("789", 6, sent=sent) for sent in (1, 2)]


@given
def exchanged(s):
    """At noon on the 6th, and again on the 8th, when neither meter has the half-hour before noon."""
    s.meter_point()
    for serial, first, last in (("A", "2023-01-01", MON), ("B", MON, WED), ("C", WED, "")):
        s.meter(serial_number=s.serial + serial, valid_from=first, valid_to=last)
    for serial, day, absent in (
        ("A", MON, range(24, 48)),
        ("B", MON, range(24)),
        ("B", TUE, ()),
        ("B", WED, range(23, 48)),
        ("C", WED, range(24)),
    ):
        s.intervals(day, 1, dict.fromkeys(absent), serial=s.serial + serial)


@given
def period_meter_exchanged(s):
    s.meter_point(metering="period")
    s.meter(metering="period", registers="", valid_to=TUE)
    s.meter(metering="period", registers="", valid_from=TUE, serial_number=f"{s.serial}B")
    s.read(7, register(70, after=0))
    s.read(9, meters={f"{s.serial}B": [register(20, after=7)]})


@given_a_customer
def overridden(s):
    s.register()
    s.gain(6)
    s.once_built(lambda settings: override_usage_factor(settings, "analyst", s.mprn, "24H", Decimal(900), nov(6)))


def desk_of(s):
    return DeskClient(s.build.settings)


def words(element):
    return " ".join(element.text_content().split())


def table_after(page, heading):
    rows = page.xpath("(.//*[self::h1 or self::h2][. = $heading]/following::table)[1]/tbody/tr", heading=heading)
    return [[words(cell) for cell in row] for row in rows]


def follow(desk, page, text, within="."):
    address = urlsplit(page.xpath(f"{within}//a[. = $text]/@href", text=text)[0])
    return desk.page(f"{address.path.removeprefix('/desk')}?{address.query}")


def test_history_has_a_row_for_each_change(joiner):
    rows = table_after(desk_of(joiner).page(f"/meter-points/{joiner.mprn}"), "History")
    assert [(row[0], row[1], row[8]) for row in rows] == [
        ("2023-11-11 onwards", "supplied", "16"),
        ("2023-11-09 to 2023-11-10", "supplied de-energised", "16"),
        ("2023-11-07 to 2023-11-08", "supplied", "16"),
        ("2023-11-06 to 2023-11-06", "supplied", "12"),
    ]


def test_each_value_and_meter_links_to_the_message_that_gave_it(joiner):
    desk = desk_of(joiner)
    page = desk.page(f"/meter-points/{joiner.mprn}")
    assert joiner.gained in words(follow(desk, page, "12"))
    assert joiner.raised in words(follow(desk, page, "16"))
    fitted = words(follow(desk, page, "Message 331", ".//*[@id='meters']"))
    assert joiner.fitted in fitted
    assert f"serial number {joiner.serial}" in fitted.partition("Meters")[2]
    source = f"Message 301 sent 2023-12-03 05:00, {joiner.raised}"
    assert ["2023-11-07 onwards", "MIC, kVA 16", source] in table_after(page, "Where each value came from")


def test_an_opening_row_is_the_source_until_a_message_changes_it(opened_by_hand):
    s = opened_by_hand
    rows = table_after(desk_of(s).page(f"/meter-points/{s.mprn}"), "Where each value came from")
    sources = {values: (days, source.partition(",")[0]) for days, values, source in rows}
    assert sources[f"DUoS tariff {s.tariff}"] == ("2023-01-01 to 2023-11-06", "Typed in meter_points.csv")
    assert sources[f"DUoS tariff {s.other_tariff}"] == ("2023-11-07 onwards", "Message 301 sent 2023-12-01 05:00")


def test_de_energised_days_are_listed_and_are_not_gaps(joiner):
    text = desk_of(joiner).text(f"/meter-points/{joiner.mprn}", from_date=MON, to_date="2023-11-11")
    assert "data is missing: 2023-11-07 to 2023-11-08, 2023-11-11." in text
    assert "De-energised, so missing data is not shaded: 2023-11-09 to 2023-11-10." in text


def test_the_day_of_an_exchange_is_a_gap_only_if_neither_meter_has_an_interval(exchanged):
    text = desk_of(exchanged).text(f"/meter-points/{exchanged.mprn}", from_date=MON, to_date=WED)
    assert "data is missing: 2023-11-08." in text


def test_either_period_meters_read_covers_the_day_of_an_exchange(period_meter_exchanged):
    s = period_meter_exchanged
    assert "data is missing: 2023-11-10." in desk_of(s).text(f"/meter-points/{s.mprn}", to_date="2023-11-10")


def test_a_smart_meters_register_shows_what_was_sent(joiner):
    assert "50 sent as 70" in desk_of(joiner).text(f"/meter-points/{joiner.mprn}", show="days")


def test_differences_show_on_the_meter_point_and_in_the_list_with_typed_text_as_text(contradicted):
    s, desk = contradicted, desk_of(contradicted)
    source = f"Message 301 {s.changed}"
    expected = [
        ["2023-11-07 onwards", "DUoS tariff", s.tariff, s.other_tariff, source],
        ["2023-11-07 onwards", "Loss factor code", MARKUP.upper(), "MV", source],
    ]
    page = desk.page(f"/meter-points/{s.mprn}")
    assert table_after(page, "Differences from the messages") == expected
    assert s.changed in words(follow(desk, page, "Message 301"))
    listed = desk.page("/portfolio-differences", mprn=s.mprn)
    assert table_after(listed, "Portfolio differences") == [[s.mprn, *row] for row in expected]
    assert page.xpath(".//b") == listed.xpath(".//b") == []


def test_the_overview_leads_to_the_differences_which_are_paged(often_contradicted):
    s, desk = often_contradicted, desk_of(often_contradicted)
    assert follow(desk, desk.page("/"), "Portfolio differences").xpath(".//a[@rel='next']")
    pages = [desk.page("/portfolio-differences", mprn=s.mprn, column="mic_kva", page=page) for page in (1, 2)]
    stated = [[row[4] for row in table_after(page, "Portfolio differences")] for page in pages]
    assert stated == [[str(mic) for mic in range(51, 1, -1)], ["1"]]


@pytest.mark.parametrize(
    ("scenario", "state", "meaning"),
    [("never_joined", "cancelled", "has undone this message"), ("undated", "waiting", "has no effect yet")],
)
def test_a_registration_without_effect_says_why(scenarios_build, request, scenario, state, meaning):
    s = request.getfixturevalue(scenario)
    desk = desk_of(s)
    listed = desk.page("/messages", mprn=s.mprn)
    assert state in [row[5] for row in table_after(listed, "Messages")]
    assert meaning in words(follow(desk, listed, "2023-12-01 05:00"))
    assert "no registration (101 or 105) is in effect" in words(follow(desk, listed, s.mprn))


def test_unused_types_are_counted_and_listed_and_have_pages_without_an_mprn(unneeded):
    desk = desk_of(unneeded)
    types = follow(desk, desk.page("/messages"), "Messages of unused types")
    assert ["789", "2", "2023-12-02 05:00"] in table_after(types, "Messages of unused types")
    listed = follow(desk, types, "789")
    assert [row[3] for row in table_after(listed, "Type 789")] == unneeded.names[::-1]
    page = follow(desk, listed, "2023-12-01 05:00")
    assert words(page.find("h1")) == "Message 789"
    assert unneeded.names[0] in words(page)
    assert "Meter point" not in words(page)


def test_status_counts_unused_types_as_a_remark_and_differences_as_a_step(unneeded, contradicted):
    remarks, _, steps = status(unneeded.build.settings).partition("\n1. ")
    assert "789 (2)" in remarks
    count = len({row["mprn"] for row in contradicted.rows("portfolio_differences")})
    assert f"are used as typed: {count} meter points." in steps
    assert "Correct the row in meter_points, or set its follow_messages to true." in steps


def test_status_counts_the_messages_that_wait(undated):
    count = len(undated.rows("portfolio_messages", status="waiting"))
    assert f"Waiting for another message, and without effect so far: {count} message" in status(undated.build.settings)


def test_explain_names_the_message_behind_each_mic_and_the_register_sent(joiner):
    text = " ".join(explain(joiner.build.settings, joiner.invoice(), 2).split())
    assert f"MIC of 12 kVA: message 105, {joiner.gained}, line" in text
    assert f"MIC of 16 kVA: message 301, {joiner.raised}, line" in text
    assert "(register 50, or 70 as sent)" in text


def test_a_registered_meter_points_usage_factor_can_be_overridden(overridden):
    factor = overridden.only("usage_factors", mprn=overridden.mprn)
    assert (factor["usage_factor"], factor["valid_from"]) == (900, date(2023, 11, 6))
