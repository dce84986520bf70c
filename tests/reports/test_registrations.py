"""A home whose portfolio comes from registrations alone: what `status` asks for, and what `diff` names."""

from datetime import date

from rules.registrations import Customer
from rules.scenario import Delivery
from shadowsettle.decisions import request_estimates
from shadowsettle.landing.steps import land
from shadowsettle.reports.diff import changed_lines
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.builds.scope import LIVE, Scope, parse_moment
from shadowsettle.warehouse.builds.snapshots import take_snapshot
from test_first_steps import status


def test_status_tells_an_empty_home_of_both_ways_to_its_meter_points(tmp_path):
    text = status(Settings(home=tmp_path))
    assert "Fill in the templates" in text
    assert "messages can take the place of meter_points and meters" in text


def test_only_a_registration_takes_the_place_of_typed_rows(settings, tmp_path):
    first, second = Delivery(), Delivery()
    s = Customer(1, [first, second])
    s.notice("301", 6, MaximumImportCapacity=16)
    land(settings, first.write(tmp_path / "first"))
    assert "no rows: recipients, supplier_units, meter_points, meters, rates." in status(settings)
    assert not request_estimates(settings, "analyst", date(2023, 11, 1))

    s.later()
    s.gain(6)
    land(settings, second.write(tmp_path / "second"))
    assert "no rows: recipients, supplier_units, rates." in status(settings)
    assert not request_estimates(settings, "analyst", date(2023, 10, 1))
    assert request_estimates(settings, "analyst", date(2023, 11, 1))


def test_diff_names_the_messages_that_reach_a_lines_days_and_status_asks_for_messages(settings, tmp_path):
    delivery = Delivery()
    s, stranger = Customer(1, [delivery]), Customer(2, [delivery])
    s.register()
    s.rate("capacity", "0.10", "kVA-day")
    s.rate("energy", "0.10", "kWh")
    s.gain(1)
    raised = s.notice("301", 7, MaximumImportCapacity=16, sent=9)
    s.notice("301", 8, MaximumImportCapacity=20, sent=9)  # after the days billed
    s.bill(s.record(capacity="2.40", mic=12, energy={"24H": (10, "1.00")}), recipient=s.recipient)
    stranger.bill(stranger.record(capacity="2.40", mic=12, tariff=s.tariff), recipient=s.recipient)
    land(settings, delivery.write(tmp_path / "files"))
    settle(settings)

    before = take_snapshot(settings, Scope(as_of=parse_moment("2023-12-08")))
    [line] = [line for line in changed_lines(settings, before, LIVE) if line["charge"] == "capacity"]
    # (12 + 12) x 0.10, and then (12 + 16) x 0.10
    assert (str(line["old_shadow_amount"]), str(line["new_shadow_amount"])) == ("2.40", "2.80")
    assert line["file_names"] == [raised]
    text = status(settings)
    assert f"Load the registration (101 or 105) of {stranger.mprn}" in text
    assert f"Load the 320, 331 or 332 that names the meter of {s.mprn}" in text
