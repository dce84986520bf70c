"""How a timeslot's usage is spread over the year, and how the operator's own usage factors check that.

The made-up profile has 0.00002 in each quarter-hour, and 0.00008 at noon: 99 parts, or 0.00198 of the year, a day.
01D has 52 quarter-hours and noon, so 55 of those parts. 01N has 36, and 01P has 8.
"""

from decimal import Decimal

from rules.harness import expect, given_a_unit
from rules.scenario import MON, TUE, factor, nov, register
from rules.wholesale import LONG_DAY, NOON, YEAR
from shadowsettle.reports.marts import open_marts
from shadowsettle.reports.status import _profiles

NIGHT, MORNING, PEAK = 1, 17, 35  # the periods that start at 00:00, 08:00 and 17:00
DAYS_READ = [nov(day) for day in range(-9, 11)]  # those of Unit.usage
TEN_DAYS = DAYS_READ[10:]


def check(s, point=0, timeslot="24H", first=False):
    return s.only("usage_factor_checks", first, mprn=s.mprn_of(point), timeslot=timeslot)


def verdict(s, timeslot="24H", first=False):
    return s.only("profile_checks", first, load_profile=s.profile, timeslot=timeslot)


def ten_days(s, point, kwh, actual=10_000, start=1, **message):
    """A meter point that is read for 1 to 10 November, which are 0.0198 of the year."""
    s.turn_to(point)
    s.profiled_site()
    s.read(10, register(kwh), factors=[factor("24H", start, actual=actual)], **message)


@given_a_unit
def smart(s):
    s.register()
    s.load_profile(DAYS_READ)
    s.profiled_site()
    s.usage({"01D": 50_000, "01N": 20_000, "01P": 10_000})


def test_smart_timeslot_has_the_whole_profiles_share_of_the_day_within_its_band(smart):
    # The day has 99 kWh over 55 parts, 39.6 over 36, and 19.8 over 8. A half-hour is 2 parts, and 5 at noon.
    assert [str(smart.kwh(period=p)) for p in (MORNING, NOON, NIGHT, PEAK)] == ["3.600", "9.000", "2.200", "4.950"]
    shares = smart.rows("daily_profile_shares", load_profile=smart.profile, settlement_date=nov(6))
    assert [row["mwh_per_kwh"] for row in shares] == [Decimal("0.00000198")] * 3


def test_smart_timeslot_needs_only_its_own_day_of_the_profile(smart):
    assert smart.status() == "ok"


def test_long_days_extra_hour_adds_to_every_smart_timeslot(smart):
    # 103 parts are 0.00206 of the year: 41.2 kWh over the night's 40 parts, and 20.6 over the peak's 8.
    assert [str(smart.kwh(period=p, day=LONG_DAY)) for p in (NIGHT, PEAK + 2)] == ["2.060", "5.150"]


def test_each_smart_timeslot_is_checked_against_the_same_share(smart):
    for timeslot in ("01D", "01N", "01P"):
        expect(check(smart, timeslot=timeslot), internal_share="0.03968")  # 19 x 0.00198 + 0.00206


@given_a_unit
def bandless(s):
    s.register()
    s.load_profile(DAYS_READ, usual="0")
    s.profiled_site()
    s.usage({"01P": 10_000})


def test_day_whose_band_has_no_coefficients_is_unknown(bandless):
    assert bandless.status() == "partial"
    expect(check(bandless, timeslot="01P"), internal_share=None)


@given_a_unit
def own_curve(s):
    s.register()
    s.load_profile(DAYS_READ)
    s.profiled_site()
    s.usage({"01N": 20_000, "01P": 10_000})
    s.later()
    s.load_profile([nov(6)], usual="0.00001", noon="0.00001", timeslot="01P")


def test_timeslots_own_curve_is_used_as_it_is_once_it_comes(own_curve):
    assert own_curve.kwh(period=PEAK, first=True) == Decimal("4.95")
    for period in (PEAK, MORNING):
        assert own_curve.kwh(period=period) == Decimal("0.2")  # 10,000 x 2 x 0.00001
    expect(check(own_curve, timeslot="01P"), internal_share="0.03866")  # 0.03968 - 0.00198 + 96 x 0.00001


def test_timeslots_own_curve_leaves_other_days_and_timeslots_alone(own_curve):
    assert own_curve.kwh(period=PEAK, day=TUE) == Decimal("4.95")
    expect(check(own_curve, timeslot="01N"), internal_share="0.03968")


@given_a_unit
def curve_alone(s):
    s.register()
    s.load_profile(DAYS_READ, timeslot="00D")
    s.profiled_site()
    s.usage({"00D": 100_000})
    s.turn_to(1)
    s.profiled_site(valid_from=TUE)
    s.read(10, register(9, after=6), factors=[factor("24H", 7, actual=100_000)])


def test_timeslots_curve_needs_no_whole_profile_and_never_stands_for_it(curve_alone):
    assert [(curve_alone.status(day=day), curve_alone.kwh(day=day)) for day in (MON, TUE)] == [
        ("ok", 4),
        ("partial", 4),
    ]
    expect(check(curve_alone, 1), internal_share=None)


@given_a_unit
def checked(s):
    s.register(loss_factor="1.1")
    s.load_profile(TEN_DAYS)
    ten_days(s, 0, 200)
    ten_days(s, 1, 0, actual=0)
    ten_days(s, 2, 200, start=-30)
    ten_days(s, 3, 200, ref="A")
    s.turn_to(4)
    s.profiled_site()
    registers = register(150), register(48, code="04"), register(70, unit="KVH"), register(30, code="52")
    s.read(10, *registers, factors=[factor("24H", 1, actual=10_000)])
    s.turn_to(5)
    s.profiled_site()
    s.read(10, register(200), factors=[factor("24H", 1, actual=10_000), factor("24H", 6, actual=9_000)])
    s.later()
    s.turn_to(3)
    s.withdraw("A", recipient=s.recipient)


def test_operators_share_is_consumption_over_the_actual_factor_and_ours_has_no_losses(checked):
    shares = {"operator_share": "0.02", "internal_share": "0.0198"}  # 200 / 10,000
    expect(check(checked), **shares, share_difference="-0.0002", difference_percent="-1")


def test_zero_factor_gives_no_share(checked):
    expect(check(checked, 1), operator_share=None, internal_share="0.0198", difference_percent=None)


def test_factor_for_other_days_than_the_reads_is_not_checked(checked):
    assert [checked.rows("usage_factor_checks", mprn=checked.mprn_of(point)) for point in (2, 5)] == [[], []]


def test_withdrawn_read_is_no_longer_checked(checked):
    assert [len(checked.rows("usage_factor_checks", f, mprn=checked.mprn_of(3))) for f in (True, False)] == [1, 0]


def test_import_registers_of_one_timeslot_add_up(checked):
    expect(check(checked, 4), consumption="198", difference_percent="0")


def test_median_of_exactly_one_percent_agrees(checked):
    expect(verdict(checked, first=True), median_difference_percent="-1", verdict="agrees")  # of -1, -1 and 0
    expect(verdict(checked), read_count=3, checked_read_count=2, median_difference_percent="-0.5")


@given_a_unit
def gained(s):
    s.register()
    s.load_profile(DAYS_READ)
    for point, start in enumerate((2, 1)):
        s.turn_to(point)
        s.profiled_site()
        s.read(1, register(None), kind="320")
        s.read(10, register(198, after=1), factors=[factor("24H", start, actual=10_000)])
    ten_days(s, 2, 198, start=2)


def test_read_after_opening_read_is_checked_over_its_factors_days(gained):
    expect(check(gained), period_start=nov(2), internal_share="0.01782")  # 9 x 0.00198
    expect(check(gained, 1), period_start=nov(1), internal_share="0.0198")


def test_any_other_read_whose_factor_starts_a_day_late_is_not_checked(gained):
    assert not gained.rows("usage_factor_checks", mprn=gained.mprn_of(2))


@given_a_unit
def awaited(s):
    s.register()
    s.load_profile(TEN_DAYS[:4] + TEN_DAYS[5:])
    ten_days(s, 0, 180)
    s.later()
    s.load_profile(TEN_DAYS[4:5])


def test_read_is_unchecked_until_the_profile_has_all_its_days(awaited):
    expect(check(awaited, first=True), operator_share="0.018", internal_share=None, share_difference=None)
    expect(verdict(awaited, first=True), median_difference_percent=None, verdict="unchecked")
    expect(verdict(awaited), median_difference_percent="10", verdict="differs")  # 0.0198 against 0.018


def test_status_names_only_a_profile_that_differs(awaited, checked):
    with open_marts(awaited.build.settings) as marts:
        said = "\n".join(gap.what for gap in _profiles.gaps(marts))
    assert f"profile {awaited.profile}, timeslot 24H: our share of the year is 10.00% above the operator's" in said
    assert f"profile {checked.profile}," not in said


def test_status_says_nothing_of_profiles_where_the_mart_is_absent(awaited):
    with open_marts(awaited.build.settings) as marts:
        marts.execute("set local search_path = raw")
        assert not list(_profiles.gaps(marts))


@given_a_unit
def reprofiled(s):
    s.register()
    s.load_profile(TEN_DAYS)
    s.load_profile(TEN_DAYS, usual="0.00001", noon="0.00005", code=f"9{s.profile}")
    ten_days(s, 0, 198)
    s.later()
    s.profiled_point(load_profile=f"9{s.profile}", valid_from=MON)


def test_each_day_of_a_read_takes_the_profile_that_it_had(reprofiled):
    expect(check(reprofiled), internal_share="0.0149", load_profile=f"9{reprofiled.profile}")  # 5 x (0.00198 + 0.001)


@given_a_unit
def night_rate(s):
    s.register()
    s.load_profile(YEAR[:-1])
    s.profiled_site()
    s.read(10, register(200, timeslot="00N"), factors=[factor("00N", 1, actual=7_300)])
    s.later()
    s.load_profile(YEAR[-1:])


def test_night_share_is_of_its_bands_year_so_a_day_outside_the_read_completes_it(night_rate):
    expect(check(night_rate, timeslot="00N", first=True), internal_share=None)
    expect(check(night_rate, timeslot="00N"), internal_share="0.027397260274", difference_percent="0")  # 10 / 365
