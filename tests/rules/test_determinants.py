"""How each determinant gives a quantity and an amount."""

from rules.harness import expect, given
from rules.scenario import MON, THU, TUE, WED


@given
def day_and_night(s):
    s.site()
    s.rate("energy", "0.10", "kWh", timeslot="00D", valid_to=MON)
    s.rate("energy", "0.20", "kWh", timeslot="00D", valid_from=TUE)
    s.rate("energy", "50", "MWh", timeslot="00N")
    s.intervals(MON, 4)
    s.intervals(TUE, 2, minutes=15)
    s.bill(s.record(energy={"00D": (90, "12.00"), "00N": (54, "2.70")}))


def test_each_days_energy_is_priced_at_that_days_rate(day_and_night):
    # 15 h x 4 kW x 0.10 + 15 h x 2 kW x 0.20
    expect(day_and_night.line("energy", "00D"), shadow_quantity="90", shadow_amount="12.00", cause="match")


def test_pricing_details_has_a_row_for_each_rate(day_and_night):
    runs = day_and_night.rows("pricing_details", account=day_and_night.mprn, timeslot="00D")
    assert sorted((run["quantity"], run["amount"], run["interval_count"]) for run in runs) == [(30, 6, 60), (60, 6, 30)]


def test_energy_is_in_the_unit_of_its_rate(day_and_night):
    # 9 h x (4 + 2) kW = 0.054 MWh, x 50
    expect(day_and_night.line("energy", "00N"), shadow_quantity="0.054", shadow_amount="2.70")


@given
def summer_time(s):
    s.site()
    s.rate("energy", "1", "kWh")
    # 1 kWh from 08:00 local, 10 kWh from 17:00 and 100 kWh from 23:00
    s.intervals("2023-07-03", 0, at={16: 2, 34: 20, 46: 200})
    s.bill(s.record("2023-07-03", "2023-07-03", energy=dict.fromkeys(("00D", "00N", "01D", "01N", "01P"), (1, 1))))


def test_day_and_night_bands_keep_to_utc_in_summer(summer_time):
    expect(summer_time.line("energy", "00D"), shadow_quantity="110")
    expect(summer_time.line("energy", "00N"), shadow_quantity="1")


def test_smart_bands_follow_the_local_clock(summer_time):
    quantities = [summer_time.line("energy", slot)["shadow_quantity"] for slot in ("01D", "01P", "01N")]
    assert quantities == [1, 10, 100]


@given
def clock_changes(s):
    s.site()
    s.rate("energy", "1", "kWh")
    for bill, day in enumerate(("2023-03-26", "2023-10-29"), 1):
        s.intervals(day, 2)
        s.bill(s.record(day, day, energy={"00D": (30, 30), "00N": (18, 18)}), bill=bill)


def test_spring_clock_change_has_23_hours(clock_changes):
    expect(clock_changes.day("2023-03-26"), interval_count=46, expected_count=46, energy="46")
    expect(clock_changes.line("energy", "00N"), shadow_quantity="16", determinant_status="ok")  # 8 h x 2 kW


def test_autumn_clock_change_has_25_hours(clock_changes):
    expect(clock_changes.day("2023-10-29"), interval_count=50, expected_count=50, energy="50")
    expect(clock_changes.line("energy", "00N", bill=2), shadow_quantity="20", variance="-2.00")  # 10 h x 2 kW


@given
def monthly_rate(s):
    s.site()
    s.rate("standing", "93", "month")
    s.bill(s.record("2023-10-30", "2023-11-01", standing="9.10"))


def test_monthly_rate_is_spread_over_the_days_of_each_month(monthly_rate):
    # 2 x 93 / 31 + 93 / 30
    expect(monthly_rate.line("standing"), shadow_quantity="3", shadow_amount="9.10")


@given
def leap_year(s):
    s.site()
    s.rate("standing", "730", "year")
    s.bill(s.record("2024-02-28", "2024-03-01", standing="6.00"))


def test_yearly_rate_is_divided_by_365_in_a_leap_year_too(leap_year):
    expect(leap_year.line("standing"), shadow_amount="6.00")  # 3 x 730 / 365


@given
def changing_mic(s):
    s.meter_point(mic_kva=100, valid_to=MON)
    s.meter_point(mic_kva=200, valid_from=TUE, valid_to=WED)
    s.rate("capacity", "36.5", "kVA-year")
    s.bill(s.record(MON, THU, capacity="80.00", mic=200))


def test_capacity_averages_the_mic_with_unsupplied_days_as_zero(changing_mic):
    # (100 + 200 + 200 + 0) / 4 days, and 500 kVA-days x 0.10
    expect(changing_mic.line("capacity"), shadow_quantity="125", shadow_amount="50.00", cause="quantity")


@given
def excess(s):
    s.site("50 51", mic_kva=40)
    s.meter(serial_number="77", registers="50 51")
    s.rate("mic_surcharge", "0.10", "kVA-day", factor=5)
    s.rate("power_factor", "0.01", "kVArh", valid_to=MON)
    s.rate("power_factor", "0.03", "kVArh", valid_from=TUE)
    s.intervals(MON, 6, at={20: 30}, kvar=4)
    s.intervals(MON, 0, kvar=0, kvar_at={20: 36}, serial="77")
    s.intervals(TUE, 6, kvar=0)
    s.intervals(TUE, 0, kvar=0, serial="77")
    s.bill(s.record(mic=40, max_kva=50, mic_surcharge="10.00", kvarh=114, power_factor="0.28"))


def test_excess_capacity_takes_kva_over_all_the_meters(excess):
    # The root of 30^2 + (4 + 36)^2 is 50 kVA. 10 over the MIC x 2 days x 0.10 x 5
    expect(excess.line("mic_surcharge"), shadow_quantity="10", shadow_amount="10.00", cause="match")


def test_excess_reactive_is_taken_over_the_whole_line_at_the_mean_rate(excess):
    # kWh: 2 x 144 + 12 = 300. kVArh: 96 + 18 = 114. (114 - 300 / 3) x (0.01 + 0.03) / 2
    expect(excess.line("power_factor"), shadow_quantity="14", shadow_amount="0.28")


@given
def no_excess(s):
    s.site("50 51", mic_kva=40)
    s.rate("mic_surcharge", "1", "kVA")
    s.rate("power_factor", "1", "kVArh")
    s.intervals(MON, 6, kvar=1)
    s.bill(s.record(MON, MON, mic=40, max_kva=7, mic_surcharge="0.00", kvarh=24, power_factor="0.00", capacity="0.00"))


def test_an_excess_is_never_negative(no_excess):
    for charge in ("mic_surcharge", "power_factor"):
        expect(no_excess.line(charge), shadow_quantity="0", shadow_amount="0", cause="match")


def test_zero_amount_without_a_rate_makes_no_line(no_excess):
    assert no_excess.rows("invoice_variances", account=no_excess.mprn, charge="capacity") == []


@given
def tiers(s):
    s.site()
    s.rate("energy", "0.10", "kWh", tier_from=0, tier_to=100)
    s.rate("energy", "0.05", "kWh", tier_from=100)
    s.intervals(MON, 4)
    s.intervals(TUE, 4)
    s.bill(s.record(energy={"24H": (192, "14.60")}))


def test_tiers_split_the_whole_lines_quantity(tiers):
    expect(tiers.line("energy"), shadow_quantity="192", shadow_amount="14.60")  # 100 x 0.10 + 92 x 0.05


@given
def half_cents(s):
    s.site(mic_kva=1)
    s.rate("standing", "0.5025", "day")
    s.rate("capacity", "-0.5025", "kVA-day")
    s.bill(s.record(standing="1.01", capacity="-1.01", mic=1))


def test_half_a_cent_rounds_once_and_away_from_zero(half_cents):
    # 2 x 0.5025 = 1.005. Rounding each day would give 1.00.
    expect(half_cents.line("standing"), shadow_amount="1.01")
    expect(half_cents.line("capacity"), shadow_amount="-1.01")


@given
def hidden_tie(s):
    s.site()
    s.rate("standing", "1", "year", valid_to=MON)
    s.rate("standing", "1.1", "year", valid_from=TUE, valid_to=TUE)
    s.rate("standing", "364.725", "year", valid_from=WED)
    s.bill(s.record(MON, WED, standing="1.01"))


def test_a_tie_survives_division_by_365(hidden_tie):
    # No day's share ends, but (1 + 1.1 + 364.725) / 365 is exactly 1.005.
    expect(hidden_tie.line("standing"), shadow_amount="1.01")


@given
def gaps(s):
    s.site()
    s.rate("energy", "0.10", "kWh")
    s.rate("standing", "1", "day")
    s.intervals(MON, 4, at={0: None})
    s.bill(
        s.record(MON, MON, energy={"00D": (60, "6.00"), "00N": (36, "3.60")}, standing="2.00"),
        s.record(TUE, TUE, energy={"00D": (60, "6.00")}),
    )


def test_a_gap_leaves_only_its_own_timeslot_unchecked(gaps):
    expect(gaps.line("energy", "00D"), determinant_status="ok", cause="match")
    night = gaps.line("energy", "00N")  # 17 of 18 half-hours x 2 kWh x 0.10
    expect(night, determinant_status="partial", shadow_amount="3.40", variance=None, cause="missing_data")


def test_no_data_is_unknown_and_not_zero(gaps):
    expect(gaps.line("energy", line=3), determinant_status="missing", shadow_amount=None, variance=None)


def test_vat_taxes_an_unchecked_line_as_invoiced(gaps):
    # 6.00 (ours) + 3.60 (invoiced) + 1.00 (ours)
    expect(gaps.line("vat"), shadow_quantity="10.60", shadow_amount="1.06", variance="0.10", cause="quantity")


def test_invoice_totals_keep_open_and_unchecked_money_apart(gaps):
    # Open: 1.00 of standing and its VAT. Unchecked: 3.60 + 6.00.
    expect(
        gaps.totals(), invoiced_net="17.60", open_variance="1.10", unchecked_amount="9.60", passed_through_amount="0"
    )


@given
def silent_meter(s):
    s.site()
    s.meter(serial_number="78")
    s.rate("energy", "0.10", "kWh")
    s.intervals(MON, 4)
    s.bill(s.record(MON, MON, energy={"24H": (96, "9.60")}))


def test_every_installed_meter_must_report(silent_meter):
    expect(silent_meter.line("energy"), determinant_status="partial", variance=None)


@given
def billed_next_year(s):
    s.site()
    s.rate("standing", "5", "day")
    s.bill(s.record(standing="10.00"), issued="20240105090000")


def test_vat_is_at_the_rate_of_the_invoice_date(billed_next_year):
    expect(billed_next_year.line("vat"), shadow_amount="2.00", variance="-1.00", cause="rate")  # 20% of 10.00


@given
def near_misses(s):
    s.site()
    s.rate("standing", "1", "day")
    s.bill(s.record(MON, MON, standing="1.01"), s.record(TUE, TUE, standing="1.02"))


def test_one_cent_is_within_the_tolerance_and_two_are_not(near_misses):
    expect(near_misses.line("standing"), variance="0.01", cause="match")
    expect(near_misses.line("standing", line=3), variance="0.02", cause="rate")
    expect(near_misses.totals(), open_variance="0.02")


@given
def excess_per_kva(s):
    s.meter_point(mic_kva=20, valid_to=MON)
    s.meter_point(mic_kva=40, valid_from=TUE)
    s.meter(registers="50 51")
    s.rate("mic_surcharge", "2", "kVA", valid_to=MON)
    s.rate("mic_surcharge", "5", "kVA", valid_from=TUE)
    s.intervals(MON, 6, at={20: 30}, kvar=0, kvar_at={20: 40})
    s.intervals(TUE, 6, kvar=0)
    s.intervals(WED, 6, kvar=0)
    s.bill(s.record(MON, WED, mic=40, max_kva=50, mic_surcharge="120.00"))


def test_excess_capacity_per_kva_is_at_the_mean_rate_and_the_mic_of_the_peaks_day(excess_per_kva):
    # (50 - 20) x (2 + 5 + 5) / 3
    expect(excess_per_kva.line("mic_surcharge"), shadow_quantity="30", shadow_amount="120.00", cause="match")
