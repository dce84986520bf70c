"""Whose usage factors hold on a day."""

from rules.harness import given
from rules.scenario import factor, register


@given
def rewired(s):
    s.period_site()
    s.read(10, register(100), factors=[factor("24H", 1, actual=3650), factor("24H", 11, estimated=3700)])
    s.read(25, register(9, after=20), kind="305", sent=9, factors=[factor("24H", 1, actual=1)])
    factors = [factor("00D", 15, actual=2000), factor("00N", 15, actual=900), factor("00D", 21, estimated=2100)]
    s.read(20, register(50, after=14, timeslot="00D"), ref="B", sent=2, factors=factors)
    s.later()
    s.withdraw("B")
    s.read(6, register(9, after=4), sent=3, factors=[factor("24H", 5, actual=10), factor("24H", 7, estimated=20)])


def test_actual_factor_holds_to_the_read_date_and_an_estimate_from_then_on(rewired):
    found = [rewired.factors_on(day, first=True) for day in (0, 1, 10, 11)]
    assert found == [{}, {"24H": (3650, True)}, {"24H": (3650, True)}, {"24H": (3700, False)}]


def test_old_timeslots_lapse_and_a_305s_factors_are_not_used(rewired):
    assert rewired.factors_on(15, first=True) == {"00D": (2000, True), "00N": (900, True)}
    assert rewired.factors_on(21, first=True) == rewired.factors_on(400, first=True) == {"00D": (2100, False)}


def test_latest_stamped_actual_wins_and_any_actual_beats_an_estimate(rewired):
    assert [rewired.factors_on(day)["24H"] for day in (4, 5, 7)] == [(3650, True), (10, True), (3650, True)]


def test_after_a_withdrawal_the_estimate_with_the_latest_effective_date_holds(rewired):
    assert rewired.factors_on(15) == rewired.factors_on(21) == {"24H": (3700, False)}
