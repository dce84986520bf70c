"""Rates that are more than one number."""

from decimal import Decimal

from rules.harness import expect, given
from rules.scenario import MON, TUE


@given
def tiers_that_change(s):
    s.site()
    for days, low, high in (({"valid_to": MON}, "0.10", "0.05"), ({"valid_from": TUE}, "0.30", "0.20")):
        s.rate("energy", low, "kWh", tier_from=0, tier_to=108, **days)
        s.rate("energy", high, "kWh", tier_from=108, **days)
    s.intervals(MON, 4)
    s.intervals(TUE, 2)
    s.bill(s.record(energy={"24H": (144, "21.60")}))


def test_each_rates_days_are_split_over_the_tiers_as_the_whole_line_is(tiers_that_change):
    # 108 of 144 kWh is three quarters. Monday: 72 x 0.10 + 24 x 0.05. Tuesday: 36 x 0.30 + 12 x 0.20.
    expect(tiers_that_change.line("energy"), shadow_quantity="144", shadow_amount="21.60", cause="match")
    runs = tiers_that_change.rows("pricing_details", account=tiers_that_change.mprn, charge="energy")
    assert sorted((run["quantity"], run["amount"]) for run in runs) == [
        (12, Decimal("2.4")),
        (24, Decimal("1.2")),
        (36, Decimal("10.8")),
        (72, Decimal("7.2")),
    ]


@given
def megawatt_tiers(s):
    s.site()
    s.rate("energy", "10", "MWh", tier_from=0, tier_to=1)
    s.rate("energy", "5", "MWh", tier_from=1, tier_to=2)
    s.rate("energy", "1", "MWh", tier_from=2)
    s.intervals(MON, 25)
    s.bill(s.record(MON, MON, energy={"24H": (2400, "15.40")}))
    s.later()
    s.intervals(MON, 100, stamp="2023-12-05T06:00:00", version=2)


def test_tiers_are_in_the_unit_of_the_rate(megawatt_tiers):
    expect(megawatt_tiers.line("energy", first=True), shadow_quantity="0.6", shadow_amount="6.00")
    expect(megawatt_tiers.line("energy"), shadow_quantity="2.4", shadow_amount="15.40")  # 10 + 5 + 0.4 x 1


@given
def short_tiers(s):
    s.site()
    s.rate("energy", "0.10", "kWh", tier_from=0, tier_to=50)
    s.intervals(MON, 4)
    s.intervals(TUE, 2)
    s.bill(s.record(MON, MON, energy={"24H": (96, "7.30")}), s.record(TUE, TUE, energy={"24H": (48, "4.80")}))
    s.later()
    s.rate("energy", "0.10", "kWh", tier_from=0, tier_to=50)
    s.rate("energy", "0.05", "kWh", tier_from=50)


def test_a_quantity_beyond_the_last_tier_is_not_free(short_tiers):
    expect(short_tiers.line("energy", first=True), cause="not_settled", shadow_amount=None, variance=None)
    expect(short_tiers.line("energy", line=3, first=True), shadow_amount="4.80", cause="match")
    assert short_tiers.checks(first=True) == ["missing_rate"]


def test_the_missing_tier_settles_the_line_when_it_comes(short_tiers):
    expect(short_tiers.line("energy"), shadow_amount="7.30", cause="match")  # 50 x 0.10 + 46 x 0.05
    assert short_tiers.checks() == []


@given
def factors(s):
    s.site()
    s.rate("energy", "0.10", "kWh", factor="1.5", valid_to=MON)
    s.rate("energy", "0.10", "kWh", valid_from=TUE)
    s.rate("standing", "7", "day", factor=0)
    s.intervals(MON, 4)
    s.intervals(TUE, 4)
    s.bill(s.record(energy={"24H": (192, "24.00")}, standing="14.00"))


def test_a_factor_multiplies_its_own_rate_and_not_the_quantity(factors):
    expect(factors.line("energy"), shadow_quantity="192", shadow_amount="24.00")  # 96 x 0.15 + 96 x 0.10


def test_a_factor_of_zero_is_not_a_blank_one(factors):
    expect(factors.line("standing"), shadow_amount="0", variance="14.00", cause="rate")
