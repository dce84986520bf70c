"""Which interval data counts, and which is an exception."""

from rules.harness import expect, given
from rules.scenario import MON, THU, TUE, WED


@given
def resent(s):
    s.site()
    s.rate("energy", "0.10", "kWh")
    s.intervals(MON, 4, stamp="2023-11-10T06:00:00")
    s.intervals(TUE, 4, stamp="2023-11-10T06:00:00")
    s.intervals(WED, 4, stamp="2023-11-10T06:00:00")
    s.intervals(THU, 2, version=2)
    s.intervals(THU, 4, version=1)
    s.bill(s.record(energy={"24H": (192, "19.20")}))
    s.later()
    s.intervals(MON, 2, stamp="2023-11-11T06:00:00")
    s.intervals(TUE, 2, stamp="2023-11-09T06:00:00", version=9)
    s.intervals(WED, 4, at={5: None}, stamp="2023-11-11T06:00:00")


def test_latest_stamp_wins_whatever_the_order_of_loading(resent):
    expect(resent.day(MON), energy="48")
    expect(resent.day(TUE), energy="96")


def test_highest_version_settles_equal_stamps(resent):
    expect(resent.day(THU), energy="48")


def test_interval_that_the_latest_message_leaves_out_is_unknown(resent):
    expect(resent.day(WED), interval_count=47, expected_count=48, energy="94")


def test_corrected_data_reprices_the_line(resent):
    expect(resent.line("energy", first=True), cause="match")
    expect(resent.line("energy"), shadow_amount="14.40", variance="4.80", cause="quantity")  # (48 + 96) x 0.10


@given
def bad_correction(s):
    s.site()
    s.intervals(MON, 4)
    s.later()
    s.intervals(MON, 2, stamp="2023-11-20T06:00:00", recipient="S95")


def test_a_later_exception_replaces_nothing(bad_correction):
    expect(bad_correction.day(MON), energy="96")


@given
def energy_units(s):
    s.site()
    s.message(MON, s.channel(MON, "0.5", unit="KWH", minutes=15))


def test_kwh_values_are_energy_not_power(energy_units):
    expect(energy_units.day(MON), energy="48", peak="2")  # 96 x 0.5 kWh, each over a quarter of an hour


@given
def downloads(s):
    s.site()
    s.intervals(MON, 4, stamp="2023-11-07T00:10:00")
    s.intervals(TUE, 4, stamp="2023-11-08T06:00:00")
    s.later()
    s.download(("07-11-2023 00:30", 10), ("07-11-2023 00:00", 10), ("06-11-2023 23:30", 10))


def test_download_replaces_only_the_intervals_that_it_has(downloads):
    # It is stamped 00:30 on Tuesday, and its row for 00:00 is Monday's last: 46 x 2 + 2 x 5
    expect(downloads.day(MON), interval_count=48, energy="102", peak="10")


def test_later_message_beats_a_download(downloads):
    expect(downloads.day(TUE), energy="96")


@given
def faulty_messages(s):
    s.meter_point(valid_from=MON)
    s.meter(valid_from="2023-11-01", valid_to=TUE)
    s.meter(serial_number="79", metering="period", registers="")
    s.files = {
        "unknown_recipient": s.intervals(MON, 1, recipient="S00", serial="1"),
        "wrong_jurisdiction": s.intervals(MON, 1, recipient="N90"),
        "not_supplied": s.intervals("2023-11-05", 1),
        "unknown_meter": s.intervals(MON, 1, serial="1"),
        "meter_not_installed": s.intervals(WED, 1),
        "wrong_metering": s.intervals(MON, 1, serial="79"),
        "unknown_register": s.message(MON, s.channel(MON, 1, register="99")),
        "register_not_installed": s.intervals(MON, 1, kvar=1),
        "wrong_unit": s.message(MON, s.channel(MON, 1, unit="KVR")),
        "wrong_intervals": s.message(MON, s.channel(MON, 1, extra=[(f"{MON}T00:10:00+00:00", 1)])),
    }


def test_message_shows_under_the_first_check_that_it_fails(faulty_messages):
    rows = faulty_messages.rows("message_exceptions", mprn=faulty_messages.mprn)
    assert sorted((row["exception"], row["file_name"]) for row in rows) == sorted(faulty_messages.files.items())
    assert all(row["detail"] for row in rows)


def test_no_channel_of_an_exception_counts(faulty_messages):
    assert faulty_messages.rows("interval_days", mprn=faulty_messages.mprn) == []


@given
def another_participants(s):
    s.site(supplier_unit="SU_400951")
    s.intervals(MON, 1)


def test_another_participants_meter_point_is_not_supplied(another_participants):
    assert another_participants.exceptions() == ["not_supplied"]
