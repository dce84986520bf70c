"""Which reads are exceptions, and what clears them."""

import pytest

from rules.harness import expect, given
from rules.scenario import nov, register

# Each exception, and what its detail must name.
DETAILS = {
    "unknown_recipient": ["S00"],
    "unknown_meter_point": ["19999999999"],
    "wrong_jurisdiction": ["NI", "ROI"],
    "not_supplied": ["PT_400950"],
    "unknown_meter": ["4141"],
    "meter_not_installed": ["78"],
    "wrong_metering": ["period", "interval"],
    "unknown_register": ["99"],
    "wrong_unit": ["KVR"],
    "wrong_tariff": ["DG9"],
    "wrong_profile": ["7"],
    "unknown_timeslot": ["XYZ"],
    "mixed_timeslots": ["24H", "00D"],
}


@given
def faulty_reads(s):
    s.period_site(load_profile="02")
    s.meter(serial_number="78", metering="period", registers="", valid_to="2023-11-05")
    s.meter(serial_number="79")
    s.files = {
        "unknown_recipient": s.read(10, register(1, code="99"), recipient="S00"),
        "unknown_meter_point": s.read(10, register(1), MPRN="19999999999"),
        "wrong_jurisdiction": s.read(10, register(1), recipient="N90"),
        "not_supplied": s.read(10, register(1), recipient="S95"),
        "unknown_meter": s.read(10, meters={"4141": [register(1)]}),
        "meter_not_installed": s.read(10, meters={"78": [register(1)]}),
        "wrong_metering": s.read(10, meters={"79": [register(1)]}),
        "unknown_register": s.read(10, register(1), register(1, code="99", unit="KVR")),
        "wrong_unit": s.read(10, register(1, unit="KVR"), DUOS_Group="DG9"),
        "wrong_tariff": s.read(10, register(1), DUOS_Group="DG9", LoadProfileCode="07"),
        "wrong_profile": s.read(10, register(1, timeslot="XYZ"), LoadProfileCode="07"),
        "unknown_timeslot": s.read(10, register(1, timeslot="XYZ")),
        "mixed_timeslots": s.read(10, register(1), register(1, timeslot="00D")),
    }
    s.smart_and_old = s.read(10, register(1, timeslot="00N"), register(1, timeslot="01P"))
    s.read(10, register(2), register(3, timeslot="00N"), ref="heating", LoadProfileCode="2", DUOS_Group=s.tariff)


@pytest.mark.parametrize("exception", DETAILS)
def test_read_shows_under_the_first_check_that_it_fails(faulty_reads, exception):
    row = faulty_reads.only("message_exceptions", file_name=faulty_reads.files[exception])
    expect(row, exception=exception, message_type="300", read_date=nov(10), is_ignored=False)
    assert all(word in row["detail"] for word in DETAILS[exception]), row["detail"]


def test_smart_and_day_night_timeslots_do_not_mix(faulty_reads):
    expect(faulty_reads.only("message_exceptions", file_name=faulty_reads.smart_and_old), exception="mixed_timeslots")


def test_night_storage_heating_is_accepted_and_no_exception_counts(faulty_reads):
    assert faulty_reads.statuses() == [("heating", 2, "live"), ("heating", 3, "live")]


@given
def joined_late(s):
    s.period_site(valid_from="2023-11-03")
    s.read(10, register(90, after=1), ref="one day wrong")
    s.files = [
        s.read(10, register(100), ref="two days wrong", sent=2),
        s.read(2, register(10, after=1), ref="its only day wrong"),
        s.read(2, register(None), kind="320"),
    ]
    s.read(3, register(None), kind="307")
    s.energy_bill(1, 10)
    s.later()
    s.meter_point(metering="period")


def test_read_fails_when_more_than_one_day_or_every_day_is_wrong(joined_late):
    rows = joined_late.rows("message_exceptions", True, mprn=joined_late.mprn)
    assert {row["file_name"]: row["exception"] for row in rows} == dict.fromkeys(joined_late.files, "not_supplied")


def test_live_read_counts_on_a_day_that_is_not_supplied(joined_late):
    expect(joined_late.line("energy", first=True), shadow_quantity="90", determinant_status="ok")


def test_corrected_static_data_is_enough_to_clear_an_exception(joined_late):
    assert joined_late.exceptions() == []
    expect(joined_late.line("energy"), shadow_quantity="100", cause="match")
