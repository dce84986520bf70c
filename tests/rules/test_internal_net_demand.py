"""What our own meter data adds up to. Monday's initial statement is published on 2 December, and its M+4 in March.

On the made-up profile a 24-hour usage factor of 100,000 is 4 kWh a half-hour, and 10 kWh at noon: 198 kWh a day.
"""

from decimal import Decimal
from itertools import pairwise

from rules.harness import expect, given_a_unit
from rules.scenario import MON, TUE, WED, factor, register
from rules.wholesale import LONG_DAY, NOON


@given_a_unit
def mixed(s):
    s.register(loss_factor="1.1")
    s.load_profile()
    s.profiled_site()
    s.usage(100_000)
    s.turn_to(1)
    s.site("50 51")
    s.intervals(MON, 20, at={1: 60}, kvar=999, minutes=15)
    s.turn_to(2)
    s.generator_site()
    s.exports(MON, 6)
    s.turn_to(3)
    s.profiled_site(status="inactive")


def test_net_demand_is_profiled_and_interval_demand_less_generation_with_losses(mixed):
    expect(
        mixed.half_hour(),
        internal_profiled_mwh="0.0044",
        internal_interval_mwh="0.022",  # (20 + 60) kW x 0.25 h x 1.1
        internal_generation_mwh="-0.0033",
        internal_mwh="0.0231",
        internal_status="ok",
    )


def test_24_hour_factor_takes_the_coefficients_as_published(mixed):
    expect(mixed.half_hour(period=NOON), internal_profiled_mwh="0.011")  # 100,000 x 0.0001 x 1.1


def test_figures_that_never_came_are_null(mixed):
    expect(mixed.half_hour(), operator_mwh=None, operator_profiled_mwh=None, statement_mwh=None, market_statement=None)


@given_a_unit
def day_and_night(s):
    # The day band's year is 365 x 63 usual quarter-hours, and the night's 365 x 36: 1 kWh and 2 kWh in each.
    s.register(loss_factor=None)
    s.loss_factor("1.1", "00D")
    s.loss_factor("1.05", "00N")
    s.load_profile()
    s.profiled_site()
    s.usage({"00D": 22_995, "00N": 26_280})


def test_other_timeslots_take_their_bands_share_of_the_year_and_its_loss_factor(day_and_night):
    found = [str(day_and_night.kwh(period=period)) for period in (16, 17, NOON, 46, 47)]
    assert found == ["4.200", "2.200", "5.500", "2.200", "4.200"]


def test_long_day_has_fifty_periods_and_its_bands_keep_to_utc(day_and_night):
    assert len(day_and_night.own("net_demand", day=LONG_DAY, statement="initial")) == 50
    found = [str(day_and_night.kwh(period=period, day=LONG_DAY)) for period in (18, 19, 48, 49)]
    assert found == ["4.200", "2.200", "2.200", "4.200"]


def test_unit_without_such_meter_points_has_zero(day_and_night):
    expect(day_and_night.half_hour(), internal_interval_mwh="0", internal_generation_mwh="0", internal_status="ok")


@given_a_unit
def new_losses(s):
    s.register(loss_factor=None)
    s.loss_factor("1.1", "00D")
    s.loss_factor("1.05", "00N")
    s.load_profile()
    s.profiled_site()
    s.usage(100_000)
    s.turn_to(1)
    s.site()
    s.intervals(MON, 12)
    s.intervals(TUE, 12)
    s.later()
    s.loss_factor("1.2", "00D", valid_from=TUE)


def test_loss_factor_is_that_of_the_timeslot_that_the_interval_starts_in(new_losses):
    assert [new_losses.kwh(period=period) for period in (16, 17)] == [Decimal("10.5"), 11]  # 4 + 6 kWh


def test_corrected_loss_factor_moves_its_days_in_every_statement(new_losses):
    assert new_losses.kwh("initial", 17, TUE, first=True) == 11
    assert [new_losses.kwh(statement, 17, TUE) for statement in ("initial", "latest")] == [12, 12]


@given_a_unit
def hindsight(s):
    s.register()
    s.load_profile()
    s.profiled_site()
    s.usage(100_000, sent=2)
    s.turn_to(1)
    s.profiled_site()
    s.usage(50_000, ref="A")
    s.usage(75_000, ref="B", sent=2)
    s.turn_to(2)
    s.site()
    s.intervals(MON, 10, stamp="2023-11-07T23:59:59")
    s.turn_to(3)
    s.profiled_site()
    s.usage(0)
    s.later()
    s.turn_to(0)
    s.usage(200_000, ref="C", sent=3)
    s.turn_to(1)
    s.withdraw("B", recipient=s.recipient)
    s.turn_to(2)
    s.intervals(MON, 30, stamp="2023-12-03T00:00:00")


def test_statement_uses_what_was_stamped_by_the_end_of_its_publication_day(hindsight):
    expect(hindsight.half_hour("indicative"), internal_mwh="0.005", internal_status="partial")
    expect(hindsight.half_hour("initial"), internal_mwh="0.012", internal_status="ok")  # 4 + 3 + 5 kWh


def test_late_read_withdrawal_and_revised_intervals_reach_only_later_statements(hindsight):
    assert hindsight.kwh("revision_1", first=True) == hindsight.kwh("initial") == 12
    for statement in ("revision_1", "revision_4", "latest"):
        expect(hindsight.half_hour(statement), internal_profiled_mwh="0.010", internal_interval_mwh="0.015")


def test_movements_name_the_meter_points_largest_first(hindsight):
    rows = sorted(hindsight.own("net_demand_movements", statement="revision_1"), key=lambda row: row["size_rank"])
    assert [(row["mprn"], row["part"], row["movement_mwh"]) for row in rows] == [
        (hindsight.mprn_of(2), "interval", Decimal("0.48")),  # 20 kW x 24 h
        (hindsight.mprn_of(0), "profiled", Decimal("0.198")),
        (hindsight.mprn_of(1), "profiled", Decimal("-0.0495")),
    ]
    assert all(row["messages_added"] and row["messages_dropped"] for row in rows)


def test_movements_add_up_to_the_days_move(hindsight, mixed, day_and_night):
    statements = ["indicative", "initial", "revision_1", "revision_2"]
    for s in (hindsight, mixed, day_and_night):
        for before, after in pairwise(statements):
            moved = sum(row["movement_mwh"] for row in s.own("net_demand_movements", statement=after))
            assert abs(moved - (s.day_mwh(after) - s.day_mwh(before))) < Decimal("0.000001")


@given_a_unit
def republished(s):
    s.register()
    s.load_profile()
    s.profiled_site()
    s.usage(100_000)
    s.usage(200_000, sent=4)
    s.turn_to(1)
    s.site()
    s.intervals(WED, 2)
    s.intervals(WED, 4, stamp="2023-12-04T06:00:00")


def test_corrected_calendar_changes_what_a_statement_could_have_known(republished):
    # Wednesday's initial statement moves from 2 to 6 December.
    assert [republished.kwh("initial", day=WED, first=first) for first in (True, False)] == [4 + 1, 8 + 2]


@given_a_unit
def lost(s):
    s.register()
    s.load_profile()
    s.profiled_site()
    s.usage(100_000)
    s.turn_to(1)
    s.site()
    s.intervals(MON, 10)
    s.intervals(TUE, 10)
    s.later()
    s.loss_factor(2, loss_factor_code=f"{s.loss_code}B")
    s.meter_point(loss_factor_code=f"{s.loss_code}B")
    s.turn_to(0)
    s.profiled_point(valid_to=MON)
    s.profiled_point(valid_from=TUE, supplier_unit="SU_400951")


def test_corrected_meter_points_leave_their_old_groups(lost):
    assert lost.kwh(first=True) == lost.kwh(day=TUE, first=True) == 4 + 5
    expect(lost.half_hour(), internal_interval_mwh="0.010")
    expect(lost.half_hour(day=TUE), internal_profiled_mwh="0", internal_mwh="0.010", internal_status="ok")


@given_a_unit
def overridden(s):
    s.register()
    s.load_profile()
    s.profiled_site()
    s.usage(100_000)
    s.later()
    s.override("24H", 25_000, 7, 7)


def test_override_beats_the_messages_on_its_days(overridden):
    assert [overridden.kwh(day=day) for day in (MON, TUE, WED)] == [4, 1, 4]


@given_a_unit
def gap(s):
    s.register()
    s.site("50 52")
    s.intervals(MON, 10, at={5: None})
    s.intervals(TUE, 10)
    s.later()
    s.intervals(MON, 10, stamp="2023-12-09T06:00:00")


def test_missing_interval_makes_the_day_partial_and_the_rest_is_summed(gap):
    assert (gap.status("initial"), gap.kwh("initial"), gap.kwh("initial", 6)) == ("partial", 5, 0)
    assert [gap.status(first=True), gap.status()] == ["partial", "ok"]


def test_missing_day_is_partial_but_missing_export_is_not(gap):
    assert [gap.status(day=WED), gap.status(day=TUE)] == ["partial", "ok"]


@given_a_unit
def unread(s):
    s.register()
    s.load_profile()
    s.profiled_site()
    s.usage(100_000)
    s.turn_to(1)
    s.profiled_site(valid_from=TUE)


def test_meter_point_without_a_usage_factor_makes_its_days_partial(unread):
    assert [unread.status(), unread.status(day=TUE), unread.kwh(day=TUE)] == ["ok", "partial", 4]


@given_a_unit
def unprofiled(s):
    s.register()
    s.profiled_site()
    s.usage(100_000)
    s.later()
    s.load_profile()


def test_day_is_partial_until_the_profile_comes(unprofiled):
    assert [(unprofiled.status(first=f), unprofiled.kwh(first=f)) for f in (True, False)] == [("partial", 0), ("ok", 4)]


@given_a_unit
def lossless(s):
    s.register(loss_factor=None)
    s.loss_factor(1, "00D")
    s.load_profile()
    s.profiled_site(valid_to=MON)
    s.read(6, register(9), factors=[factor("24H", 1, actual=100_000)])
    s.turn_to(1)
    s.site(valid_from=TUE)
    s.intervals(TUE, 10)
    s.later()
    s.loss_factor(1, "00N")


def test_day_is_partial_until_every_interval_has_a_loss_factor(lossless):
    assert [lossless.status(day=day, first=True) for day in (MON, TUE)] == ["partial", "partial"]
    assert [(lossless.status(day=day), lossless.kwh(day=day)) for day in (MON, TUE)] == [("ok", 4), ("ok", 5)]
