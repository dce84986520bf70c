"""A DUoS sheet states kWh, whatever the unit of our rate."""

from rules.harness import expect, given
from rules.scenario import MON


@given
def rate_per_mwh(s):
    s.site()
    s.rate("energy", "50", "MWh")
    s.intervals(MON, 4)
    s.bill(s.record(MON, MON, energy={"24H": (96, "9.60")}))


def test_the_same_energy_in_another_unit_is_no_difference_of_quantity(rate_per_mwh):
    expect(rate_per_mwh.line("energy"), variance="4.80", cause="rate")  # 96 kWh is 0.096 MWh, x 50
