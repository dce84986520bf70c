"""Which row of the reference data holds on a day."""

from rules.harness import expect, given
from rules.scenario import MON, THU, TUE, WED


@given
def rival_rates(s):
    s.site()
    # Rates for any tariff reach every scenario, so these hold for one day that no other scenario bills.
    day = "2023-02-01"
    s.rate("energy", "1", "kWh", tariff="", timeslot="01N", valid_from=day, valid_to=day)
    s.rate("energy", "2", "kWh")
    s.rate("energy", "3", "kWh", timeslot="01P")
    s.intervals(day, 1)
    s.bill(s.record(day, day, energy={"01N": (9, 18), "01P": (2, 6)}))


def test_named_tariff_beats_named_timeslot(rival_rates):
    expect(rival_rates.line("energy", "01N"), shadow_amount="18.00")  # 9 kWh x 2


def test_named_timeslot_beats_blank_timeslot(rival_rates):
    expect(rival_rates.line("energy", "01P"), shadow_amount="6.00")  # 2 kWh x 3


@given
def corrected_rate(s):
    s.site()
    s.rate("standing", "1", "day")
    s.bill(s.record(MON, WED, standing="12.00"))
    s.later()
    s.rate("standing", "10", "day", valid_from=TUE, valid_to=TUE)


def test_later_rate_wins_only_on_its_own_days(corrected_rate):
    expect(corrected_rate.line("standing", first=True), shadow_amount="3.00", cause="rate")
    expect(corrected_rate.line("standing"), shadow_amount="12.00", cause="match")  # 1 + 10 + 1


@given
def withdrawn_rate(s):
    s.site(mic_kva=1)
    s.rate("capacity", "1", "kVA-day")
    s.rate("standing", "1", "day")
    s.bill(s.record(standing="2.00"))
    s.later()
    s.rate("standing", "1", "day", withdrawn="true")


def test_withdrawn_rate_prices_nothing(withdrawn_rate):
    expect(withdrawn_rate.line("standing", first=True), cause="match")
    expect(withdrawn_rate.line("standing"), shadow_amount=None, cause="not_settled")


@given
def restated_meter_point(s):
    s.site(mic_kva=100)
    s.rate("capacity", "0.01", "kVA-day")
    s.bill(s.record(MON, THU, capacity="4.00", mic=100))
    s.later()
    s.meter_point(mic_kva=300, valid_from=TUE, valid_to=WED)


def test_later_file_restates_a_meter_point_from_its_earliest_day(restated_meter_point):
    # Monday keeps its 100, and the old row does not come back on Thursday: (100 + 300 + 300) x 0.01
    expect(restated_meter_point.line("capacity"), shadow_amount="7.00")
    assert restated_meter_point.checks(first=True) == []
    assert restated_meter_point.checks() == ["not_supplied", "wrong_mic"]


@given
def overlapping_rows(s):
    s.meter_point(valid_to=TUE)
    s.meter_point(valid_from=TUE)
    s.rate("standing", "1", "day")
    s.bill(s.record(standing="2.00"))


def test_meter_point_with_overlapping_rows_is_set_aside(overlapping_rows):
    expect(overlapping_rows.line("standing"), cause="not_settled", blocking_check="unknown_meter_point")


@given
def faulty_correction(s):
    s.site(mic_kva=100)
    s.rate("capacity", "0.01", "kVA-day")
    s.bill(s.record(capacity="2.00", mic=100))
    s.later()
    s.meter_point(mic_kva=999, valid_from=TUE, valid_to=MON)


def test_correction_that_is_set_aside_leaves_the_earlier_rows(faulty_correction):
    expect(faulty_correction.line("capacity"), shadow_amount="2.00", cause="match")


@given
def late_meter_point(s):
    s.rate("energy", "0.10", "kWh")
    s.intervals(MON, 4)
    s.bill(s.record(MON, MON, energy={"24H": (96, "9.60")}))
    s.later()
    s.site()


def test_correcting_static_data_clears_its_exceptions_without_a_reload(late_meter_point):
    assert late_meter_point.exceptions(first=True) == ["unknown_meter_point"]
    assert late_meter_point.exceptions() == []
    expect(late_meter_point.line("energy"), shadow_amount="9.60", cause="match")


@given
def removed_meter(s):
    s.site()
    s.rate("energy", "0.10", "kWh")
    s.intervals(TUE, 4)
    s.bill(s.record(TUE, TUE, energy={"24H": (96, "9.60")}))
    s.later()
    s.meter(valid_to=MON)


def test_correction_can_take_accepted_data_away(removed_meter):
    assert removed_meter.exceptions() == ["meter_not_installed"]
    assert removed_meter.rows("interval_days", mprn=removed_meter.mprn) == []
    expect(removed_meter.line("energy"), cause="missing_data", shadow_amount=None)


@given
def padded_serial(s):
    s.site()
    s.intervals(MON, 4, serial=f"000{s.serial}")


def test_serial_numbers_compare_without_leading_zeros(padded_serial):
    expect(padded_serial.day(MON), energy="96")
