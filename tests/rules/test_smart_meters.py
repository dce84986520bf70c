"""Register 70, and the day that an old and a new interval meter share."""

from datetime import date

from rules.harness import expect, given_a_customer
from rules.registrations import meter
from rules.scenario import MON, TUE

MORNING = dict.fromkeys(range(24))
AFTERNOON = dict.fromkeys(range(24, 48))


@given_a_customer
def smart(s):
    s.register()
    s.site(registers="70")
    s.rate("energy", "0.10", "kWh")
    s.download(("06-11-2023 00:30", 9))
    s.message(MON, s.channel(MON, 2, register="70"))
    s.message(TUE, s.channel(TUE, 1))
    s.bill(s.record(energy={"24H": (72, "7.20")}), recipient=s.recipient)


def test_register_70_is_priced_as_50_and_replaces_a_download_of_the_same_energy(smart):
    expect(smart.line("energy"), shadow_quantity="72", cause="match")  # 2 kW x 24 h + 1 kW x 24 h
    expect(smart.half_hour(), internal_mwh="0.001", internal_status="ok")


def test_marts_show_50_and_what_was_sent(smart):
    assert [smart.day(day)["sent_register"] for day in (MON, TUE)] == ["70", "50"]
    assert smart.only("meters", mprn=smart.mprn)["registers"] == "50"


@given_a_customer
def exchanged_at_noon(s):
    s.register()
    s.rate("energy", "0.10", "kWh")
    s.smart_gain(5)
    s.notice("331", 6, meter("New", "999", "70", "74"), meter("Removed", s.serial))
    s.message(MON, s.channel(MON, 2, AFTERNOON, register="70"))
    s.bill(s.record(MON, MON, energy={"24H": (72, "7.20")}), recipient=s.recipient)
    s.later()
    s.message(MON, s.channel(MON, 4, MORNING, register="70"), serial="999", stamp="2023-12-20T06:00:00")


def test_the_day_of_an_exchange_is_whole_once_both_meters_have_sent_their_part(exchanged_at_noon):
    expect(exchanged_at_noon.line("energy", first=True), cause="missing_data")
    expect(exchanged_at_noon.line("energy"), shadow_quantity="72", cause="match")  # 2 kW x 12 h + 4 kW x 12 h


def test_net_demand_is_whole_only_for_the_statements_that_knew_both_parts(exchanged_at_noon):
    found = [exchanged_at_noon.half_hour(statement)["internal_status"] for statement in ("initial", "revision_1")]
    assert found == ["partial", "ok"]


@given_a_customer
def typed_exchange(s):
    s.register()
    s.rate("energy", "0.10", "kWh")
    s.meter_point()
    s.meter(valid_to=MON)
    s.meter(serial_number="999", valid_from=MON)
    s.intervals(MON, 2, AFTERNOON)
    s.intervals(MON, 4, dict.fromkeys(range(49)), minutes=15, serial="999")
    s.bill(s.record(MON, MON, energy={"00D": (56, "5.60"), "00N": (20, "2.00")}), recipient=s.recipient)


def test_a_quarter_hour_that_neither_typed_meter_has_is_missing_from_its_timeslot_alone(typed_exchange):
    expect(typed_exchange.line("energy", "00D"), cause="missing_data")
    expect(typed_exchange.line("energy", "00N"), shadow_quantity="20", cause="match")  # 2 kW x 8 h + 4 kW x 1 h
    expect(typed_exchange.half_hour(), internal_status="partial")


@given_a_customer
def two_meters(s):
    s.register()
    s.rate("energy", "0.10", "kWh")
    s.site()
    s.meter(serial_number="999", valid_from=MON)
    s.intervals(MON, 2, AFTERNOON)
    s.intervals(MON, 4, MORNING, serial="999")
    s.bill(s.record(MON, MON, energy={"24H": (72, "7.20")}), recipient=s.recipient)


def test_a_meter_that_is_added_beside_another_does_not_fill_its_gaps(two_meters):
    expect(two_meters.line("energy"), cause="missing_data")


@given_a_customer
def alone_in_2020(s):
    """No other scenario supplies anything then, so the alerts of those days are this one's."""
    s.register()
    s.meter_point(valid_from="2020-03-02", valid_to="2020-03-04", follow_messages="true")
    s.meter(valid_from="2020-03-01", valid_to="2020-03-02")
    s.meter(serial_number="999", valid_from="2020-03-02")
    s.intervals("2020-03-02", 2, AFTERNOON)
    s.intervals("2020-03-02", 4, MORNING, serial="999")
    s.notice("106D", EffectiveFromDate="2020-03-04")


def test_neither_a_whole_exchange_day_nor_a_de_energised_one_is_an_alert(alone_in_2020):
    rows = alone_in_2020.rows("alerts", kind="missing_interval_data")
    assert [row["first_date"] for row in rows if row["first_date"].year == 2020] == [date(2020, 3, 4)]  # for the 3rd
