"""A year of each published load profile gives back the usage factors that were spread over it."""

import csv
from datetime import date, timedelta
from decimal import Decimal

import pytest

from rules.scenario import Delivery, factor, nov, register
from rules.wholesale import Unit
from shadowsettle.landing.steps import land
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.database.connection import connect

YEAR = [date(2023, 1, 1) + timedelta(n) for n in range(365)]
FIRST, LAST = ((day - nov(0)).days for day in (YEAR[0], YEAR[-1]))
FACTORS = {1: {"24H": 4200}, 2: {"00D": 3650, "00N": 2900}, 25: {"01D": 2000, "01N": 1000, "01P": 500}}
KWH_BY_BAND = """
    select
        sum(internal_profiled_mwh * 1000) filter (where hour between 8 and 22),
        sum(internal_profiled_mwh * 1000) filter (where hour not between 8 and 22),
        count(*) filter (where internal_status = 'ok')
    from marts.net_demand, extract(hour from interval_start at time zone 'UTC') as hour
    where supplier_unit = %s and statement = 'latest'
"""


@pytest.fixture(scope="module")
def years(shared, module_settings, tmp_path_factory):
    """For each profile, the kWh by day and by night, and the number of half-hours that are ok."""
    delivery = Delivery()
    units = {profile: Unit(profile, [delivery]) for profile in FACTORS}
    for profile, factors in FACTORS.items():
        s = units[profile]
        s.register()
        s.profiled_site(load_profile=f"0{profile}")
        registers = [register(kwh, FIRST - 1, timeslot) for timeslot, kwh in factors.items()]
        s.read(LAST, *registers, factors=[factor(timeslot, FIRST, actual=kwh) for timeslot, kwh in factors.items()])
    units[25].turn_to(1)
    units[25].profiled_site(load_profile="25", supplier_unit=f"{units[25].unit}B", valid_from=nov(1), valid_to=nov(21))
    units[25].row(
        "supplier_units", supplier_unit=f"{units[25].unit}B", participant=units[25].participant, jurisdiction="ROI"
    )
    registers = [register(100, 0, timeslot) for timeslot in FACTORS[25]]
    units[25].read(21, *registers, factors=[factor(timeslot, 1, actual=1600) for timeslot in FACTORS[25]])
    for day in YEAR:
        units[1].row("calendar", settlement_date=day, run="D+4", published_on=day + timedelta(4))
    profiles = [shared / "real" / f"LP{profile}_2023.csv" for profile in units]
    land(module_settings, delivery.write(tmp_path_factory.mktemp("year") / "files") + profiles)
    settle(module_settings)
    with connect(module_settings) as connection:
        return {profile: connection.execute(KWH_BY_BAND, [s.unit]).fetchone() for profile, s in units.items()}


def test_year_of_profile_1_gives_back_a_24_hour_factor(years):
    day, night, half_hours = years[1]
    assert half_hours == 365 * 48
    assert round(day + night, 2) == 4200  # the published coefficients add up to 0.9999997


def test_year_of_profile_2_gives_back_the_day_and_the_night_factor(years):
    day, night, half_hours = years[2]
    assert half_hours == 365 * 48
    assert (round(day, 2), round(night, 2)) == (3650, 2900)


def test_year_of_profile_25_gives_back_the_three_smart_factors(years):
    day, night, half_hours = years[25]
    assert half_hours == 365 * 48
    assert round(day + night, 1) == 3500


def test_three_weeks_of_profile_25_have_the_whole_profiles_share_in_each_smart_timeslot(years, shared, module_settings):
    days = {f"{nov(day):%d/%m/%Y}" for day in range(1, 22)}
    with (shared / "real/LP25_2023.csv").open(newline="") as file:
        share = sum(Decimal(cell) for row in csv.reader(file) if row[0] in days for cell in row[1:] if cell)
    query = "select timeslot, internal_share from marts.usage_factor_checks where period_start = %s"
    with connect(module_settings) as connection:
        found = dict(connection.execute(query, [nov(1)]).fetchall())
    assert found == dict.fromkeys(FACTORS[25], round(share, 12))
