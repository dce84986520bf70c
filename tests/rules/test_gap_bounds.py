"""Bounds for an energy line with a gap in its data, and cumulative readings that fill one. gap_ceiling is 2."""

from rules.harness import expect, given, given_a_supplier
from rules.scenario import MON, TUE, WED, register

ONE_GONE = {20: None}  # 10:00 to 10:30


def bounds(line):
    names = ("low_quantity", "high_quantity", "low_amount", "high_amount")
    return " ".join(str(line[f"shadow_{name}"]) for name in names)


def monday_with_a_gap(s, **site):
    """47 half-hours at 2 kW are 47 kWh."""
    s.site(**site)
    s.intervals(MON, 2, ONE_GONE)
    s.bill(s.record(MON, MON, energy={"24H": (1000, "100.00")}))


@given
def half_hour_missing(s):
    monday_with_a_gap(s, mic_kva=12)
    s.rate("energy", "0.10", "kWh")
    s.later()
    s.intervals(MON, 2, version=2, stamp="2023-11-20T06:00:00")


def test_a_gap_adds_twice_the_mic_for_its_hours_and_leaves_no_variance(half_hour_missing):
    line = half_hour_missing.line("energy", first=True)
    assert bounds(line) == "47 59 4.70 5.90"  # 2 x 12 kW x 0.5 h
    expect(line, variance=None, determinant_status="partial", shadow_amount="4.70")
    assert line["bounds_working"] == (
        "Our data gives 47 kWh. Data is missing for 0.5 hours (2023-11-06). At 2 x 12 kW (the MIC), that is at most "
        "12 kWh. So the line has 47 to 59 kWh, and costs 4.70 to 5.90 before VAT."
    )


def test_the_bounds_go_when_the_data_comes(half_hour_missing):
    expect(half_hour_missing.line("energy"), variance="95.20", shadow_high_amount=None, bounds_working=None)


@given
def peak_above_the_mic(s):
    s.site(mic_kva=5)
    s.rate("energy", "0.10", "kWh", valid_to=MON)
    s.rate("energy", "0.30", "kWh", valid_from=TUE)
    s.intervals(MON, 2, {20: 8}, minutes=30)
    s.bill(s.record(energy={"00D": (1, "1.00"), "00N": (1, "1.00")}))
    s.bill(s.record(WED, WED, energy={"00D": (1, "1.00")}), bill=2)


def test_a_missing_day_counts_its_timeslots_hours_at_that_days_rate(peak_above_the_mic):
    # By day: 33 kWh found, and 15 h x 2 x 8 kW at 0.30. By night: 18 kWh, and 9 h x 2 x 5 kW.
    assert bounds(peak_above_the_mic.line("energy", "00D")) == "33 273 3.30 75.30"
    assert bounds(peak_above_the_mic.line("energy", "00N")) == "18 108 1.80 28.80"


def test_a_line_with_no_data_has_no_bounds(peak_above_the_mic):
    assert bounds(peak_above_the_mic.line("energy", bill=2)) == "None None None None"


@given
def tiers_and_a_factor(s):
    monday_with_a_gap(s, mic_kva=12)
    s.rate("energy", "0.10", "kWh", tier_from=0, tier_to=50, factor=2)
    s.rate("energy", "0.05", "kWh", tier_from=50, factor=2)


def test_the_high_goes_through_the_tiers(tiers_and_a_factor):
    assert bounds(tiers_and_a_factor.line("energy")) == "47 59 9.40 10.90"  # 2 x (50 x 0.10 + 9 x 0.05)


@given
def negative_rate(s):
    monday_with_a_gap(s, mic_kva=12)
    s.rate("energy", "-100", "MWh")


def test_the_amounts_are_in_order_at_a_negative_rate(negative_rate):
    assert bounds(negative_rate.line("energy")) == "0.047 0.059 -5.90 -4.70"


@given
def charge_then_credit(s):
    monday_with_a_gap(s, mic_kva=12)
    s.rate("energy", "0.10", "kWh", tier_from=0, tier_to=50)
    s.rate("energy", "-0.10", "kWh", tier_from=50)


def test_the_highest_cost_may_be_at_the_edge_of_a_tier(charge_then_credit):
    assert bounds(charge_then_credit.line("energy")) == "47 59 4.10 5.00"


@given
def unread_day(s):
    s.period_site(mic_kva=3)
    s.read(4, register(40))
    s.energy_bill(1, 5)


@given
def unread_day_and_no_mic(s):
    s.period_site()
    s.read(4, register(40))
    s.energy_bill(1, 5)


def test_an_unread_day_is_limited_only_by_the_mic(unread_day, unread_day_and_no_mic):
    assert bounds(unread_day.line("energy")) == "40 184 4.00 18.40"  # 24 h x 2 x 3 kW
    assert bounds(unread_day_and_no_mic.line("energy")) == "40 None 4.00 None"


@given
def readings_at_both_ends(s):
    monday_with_a_gap(s, mic_kva=12)
    s.rate("energy", "0.10", "kWh")
    s.daily_download((6, 5000), (8, 5100))
    s.later()
    s.daily_download((7, 5048))


def test_cumulative_readings_fill_a_gap_only_from_both_ends_of_the_line(readings_at_both_ends):
    assert bounds(readings_at_both_ends.line("energy", first=True)) == "47 59 4.70 5.90"
    expect(readings_at_both_ends.line("energy"), shadow_quantity="48", variance="95.20", shadow_low_amount=None)


@given
def whole_intervals_and_readings(s):
    s.site()
    s.rate("energy", "0.10", "kWh")
    s.intervals(MON, 2)
    s.daily_download((6, 5000), (7, 5060))
    s.bill(s.record(MON, MON, energy={"24H": (48, "4.80")}))


def test_whole_interval_data_comes_before_cumulative_readings(whole_intervals_and_readings):
    expect(whole_intervals_and_readings.line("energy"), shadow_quantity="48", cause="match")


@given
def readings_of_one_meter_of_two(s):
    s.site(mic_kva=12)
    s.meter(serial_number="999")
    s.rate("energy", "0.10", "kWh")
    s.daily_download((6, 5000), (8, 5096))
    s.daily_download((7, 5048))
    s.intervals(MON, 2, ONE_GONE)
    s.intervals(MON, 2, serial="999")
    s.bill(s.record(MON, MON, energy={"24H": (96, "9.60")}), s.record(TUE, TUE, energy={"24H": (96, "9.60")}))


def test_one_meters_readings_do_not_stand_for_two_meters(readings_of_one_meter_of_two):
    assert bounds(readings_of_one_meter_of_two.line("energy")) == "95 107 9.50 10.70"
    assert bounds(readings_of_one_meter_of_two.line("energy", line=3)) == "48 624 4.80 62.40"


@given
def no_reading_where_the_rate_changes(s):
    """Monday used 10 kWh and Tuesday 90, so the bill is right."""
    s.site()
    s.rate("energy", "0.10", "kWh", valid_to=MON)
    s.rate("energy", "0.30", "kWh", valid_from=TUE)
    s.daily_download((6, 5000), (8, 5100))
    s.bill(s.record(energy={"24H": (100, "28.00")}))
    s.later()
    s.daily_download((7, 5010))


def test_energy_that_may_be_at_either_rate_gives_bounds_and_no_variance(no_reading_where_the_rate_changes):
    line = no_reading_where_the_rate_changes.line("energy", first=True)
    assert (bounds(line), line["variance"]) == ("100 100 10.00 30.00", None)
    expect(no_reading_where_the_rate_changes.line("energy"), cause="match")


@given_a_supplier
def gap_with_losses(s):
    s.register(loss_factor=None)
    s.loss_factor("1.1", "00D")
    s.loss_factor("1.05", "00N")
    s.site(mic_kva=150)
    s.tuos_rate("NTC", 10, "MWh")
    s.intervals(MON, 100, ONE_GONE)
    s.tuos_bill(s.tuos_charge("NTC", "2.595", 10, "25.95"))


def test_a_gap_in_loss_adjusted_energy_takes_the_greatest_factor_of_its_days(gap_with_losses):
    # 14.5 h x 100 kW x 1.1 + 9 h x 100 kW x 1.05, and then 0.5 h x 2 x 150 kW x 1.1
    assert bounds(gap_with_losses.charged("NTC")) == "2.54 2.705 25.40 27.05"


@given_a_supplier
def losses_on_a_crossing_reading(s):
    s.register()
    s.site(mic_kva=150)
    s.tuos_rate("NTC", 10, "MWh")
    s.daily_download((6, 5000), (8, 7000))
    s.tuos_bill(s.tuos_charge("NTC", "1.5", 10, "15.00"))


def test_no_other_measure_takes_a_variance_from_a_guess_at_a_midnight_reading(losses_on_a_crossing_reading):
    line = losses_on_a_crossing_reading.charged("NTC")
    expect(line, determinant_status="partial", variance=None, shadow_amount="10.00", shadow_high_amount=None)
