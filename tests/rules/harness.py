"""Settles every scenario of the collected tests together: one build, and one more for the files that come later.

@given
def two_days(s):
    s.site()
    s.rate("standing", "1.50", "day")
    s.bill(s.record(standing="3.00"))

def test_standing_is_days_times_rate(two_days):
    expect(two_days.line("standing"), shadow_amount="3.00")  # 2 x 1.50
"""

import os
from dataclasses import dataclass
from decimal import Decimal
from random import Random

import psycopg
import pytest
from psycopg.rows import dict_row

from rules.bills import Supplier, describe_the_networks
from rules.flows import Party, describe_the_schemes
from rules.registrations import Customer
from rules.scenario import LONG_AGO, Delivery, Scenario
from rules.wholesale import Unit, describe_the_market
from shadowsettle.decisions import choose_statement, override_usage_factor, request_estimates
from shadowsettle.landing.steps import land, release
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.database.connection import connect

DELIVERIES = (Delivery(), Delivery())
SCENARIOS = []
SEED = int(os.environ.get("SHADOWSETTLE_TEST_SEED", "1"))


@dataclass
class Build:
    settings: Settings
    first_marts: dict
    marts: dict


def given(describe, kind=Scenario):
    """Turn a function that describes a scenario into a fixture of the same name, which is that scenario, settled."""
    scenario = kind(len(SCENARIOS) + 1, DELIVERIES)
    SCENARIOS.append(scenario)
    describe(scenario)

    @pytest.fixture(name=describe.__name__)
    def settled(scenarios_build):
        scenario.build = scenarios_build
        return scenario

    return settled


def given_at_random(count):
    """The same, for a fixture that is each of `count` scenarios in turn. It gives a seeded `Random` and the turn."""

    def decorate(describe):
        scenarios = []
        for number in range(count):
            scenarios.append(Scenario(len(SCENARIOS) + 1, DELIVERIES))
            SCENARIOS.append(scenarios[-1])
            describe(scenarios[-1], Random(f"{SEED} {describe.__name__} {number}"), number)

        @pytest.fixture(name=describe.__name__, params=range(count), ids=lambda number: f"seed{SEED}-{number}")
        def settled(scenarios_build, request):
            scenarios[request.param].build = scenarios_build
            return scenarios[request.param]

        return settled

    return decorate


def given_a_unit(describe):
    """The same, for a scenario with a supplier unit of its own."""
    return given(describe, Unit)


def given_a_customer(describe):
    """The same, for a scenario whose meter points come from messages."""
    return given(describe, Customer)


def given_a_supplier(describe):
    """The same, for a scenario with TUoS, Northern or entered invoices."""
    return given(describe, Supplier)


def given_a_party(describe):
    """The same, for a scenario with GB backing data."""
    return given(describe, Party)


def expect(row, **expected):
    """Assert some columns of a row. Write a decimal as a string."""
    __tracebackhide__ = True
    found = {column: row[column] for column in expected}
    wanted = {
        column: Decimal(value) if isinstance(found[column], Decimal) and value is not None else value
        for column, value in expected.items()
    }
    assert found == wanted, f"\n   found {found}\nexpected {wanted}"


def read_marts(settings):
    with connect(settings) as connection, connection.cursor(row_factory=dict_row) as cursor:
        names = connection.execute("select table_name from information_schema.tables where table_schema = 'marts'")
        return {name: cursor.execute(f"select * from marts.{name}").fetchall() for (name,) in names.fetchall()}


def build_scenarios(server_url, folder):
    with psycopg.connect(f"{server_url}/postgres", autocommit=True) as connection:
        connection.execute("create database scenarios")
    settings = Settings(home=folder / "home", database_url=f"{server_url}/scenarios")
    describe_the_supplier(Scenario(0, DELIVERIES))
    describe_the_market(Scenario(0, DELIVERIES))
    describe_the_networks(Scenario(0, DELIVERIES))
    describe_the_schemes(Scenario(0, DELIVERIES))
    marts = []
    for step, delivery in enumerate(DELIVERIES):
        land(settings, delivery.write(folder / f"delivery_{step}"))
        with connect(settings) as connection:
            held = dict(connection.execute("select file_name, file_id from ops.files where state = 'held'").fetchall())
        for name in delivery.released:
            release(settings, held[name], "analyst")
        with connect(settings) as connection:
            refused = connection.execute("select reason from ops.files where state <> 'loaded'").fetchall()
        assert not refused, refused
        for override in delivery.overrides:
            override_usage_factor(settings, "analyst", *override)
        for choice in delivery.statement_choices:
            choose_statement(settings, "analyst", *choice)
        for month in delivery.estimated_months:
            request_estimates(settings, "analyst", month)
        settle(settings)
        for act in delivery.after_build:
            act(settings)
        marts.append(read_marts(settings))
    return Build(settings, *marts)


def describe_the_supplier(s):
    for recipient, unit, participant, jurisdiction in (
        ("S90", "SU_400901", "PT_400900", "ROI"),
        ("S95", "SU_400951", "PT_400950", "ROI"),
        ("N90", "SU_500901", "PT_500900", "NI"),
    ):
        s.row("recipients", recipient_id=recipient, participant=participant, jurisdiction=jurisdiction)
        s.row("supplier_units", supplier_unit=unit, participant=participant, jurisdiction=jurisdiction)
    s.rate("vat", "0.10", "fraction", tariff="", valid_from=LONG_AGO, valid_to="2023-12-31")
    s.rate("vat", "0.20", "fraction", tariff="", valid_from="2024-01-01")
